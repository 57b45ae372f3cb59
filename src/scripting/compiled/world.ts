// What `world` and `input` tell. Follows world.ts and input.ts.
import type { Intrinsic, Intrinsics } from "../../lua/compiler/dialect.js";
import { type Atom, isSmall } from "../../lua/compiler/emit/expressions.js";
import { boolean, float, integer, type Operand, value } from "../../lua/compiler/emit/operand.js";
import { opened } from "../../lua/compiler/operations/attempt.js";
import { byString } from "../../lua/compiler/operations/dispatch.js";
import type { Translation } from "../../lua/compiler/translation.js";
import { TABLE, WIDE } from "../../lua/compiler/types.js";
import { textOf, type Value } from "../../lua/values.js";
import type { Input } from "../../play/input.js";
import { AXES, findKey, MOUSE_KEYS } from "../../play/keys.js";
import { INPUT } from "../input.js";
import { LuaValue } from "../values/lua-value.js";
import { WORLD } from "../world.js";
import { bridgeOf } from "./bridge-of.js";
import { asText } from "./text.js";
import { vectorOf } from "./vectors.js";

const FLOATS: readonly (Value | undefined)[] = ["time", "dt", "maxSpeed", "timeScale"];
/** No key's name is longer, and a long string would cost fuel. */
const MAX_KEY_LENGTH = 20;

export function readWorld(code: Translation, name: Value | undefined): Operand | undefined {
  const { world } = bridgeOf(code);
  const read = (path: string): Atom => code.prologue.invariant(`${code.constant(world)}.${path}`);
  if (FLOATS.includes(name)) return float(read(FLOATS[FLOATS.indexOf(name)] as string));
  if (name === "paused") return boolean(read("paused"));
  if (name === "gravity")
    return vectorOf(code, [read("gravity.x"), read("gravity.y"), read("gravity.z")], "world.gravity");
  if (name === "tick" && (code.instruction.result & WIDE) === 0) {
    code.prologue.guard(isSmall(`${code.constant(world)}.tick`));
    return integer(read("tick | 0"));
  }
  if (name !== "data") return undefined;
  // The first read makes the Lua table.
  const { storedData } = world;
  if (storedData instanceof LuaValue && code.prologue.hoists()) {
    code.prologue.guard(`${code.constant(world)}.storedData === ${code.constant(storedData)}`);
    return code.known(storedData.value);
  }
  code.guard(`${code.constant(world)}.storedData instanceof ${code.constant(LuaValue)}`);
  return value(code.temp(`${code.constant(world)}.storedData.value`), TABLE);
}

export const WORLD_METHODS: Intrinsics = {
  count: (code, args) =>
    args.length === 1 && opened(code, args[0], WORLD).of === WORLD
      ? [integer(code.prologue.invariant(`${code.constant(bridgeOf(code).world)}.count | 0`))]
      : undefined,
};

export function inputMethods(input: Input): Intrinsics {
  /** `ask` is given a key's one name. */
  const aboutKey =
    (ask: (code: Translation, key: Atom) => string): Intrinsic =>
    (code, args) => {
      if (args.length !== 2 || opened(code, args[0], INPUT).of !== INPUT) return undefined;
      const constant = ({ known }: Operand): Operand[] | undefined => {
        const key = (known as string).length <= MAX_KEY_LENGTH ? findKey(textOf(known as string)) : undefined;
        if (key === undefined) return undefined;
        if (MOUSE_KEYS.includes(key)) code.emit(`${code.constant(input)}.pointerRead = true;`);
        return [boolean(code.prologue.invariant(ask(code, code.constant(key))))];
      };
      const results = byString(code, args[1], constant);
      if (results || args[1].known !== undefined) return results;
      const given = asText(code, args[1]);
      const key = code.temp(`${given}.length <= ${MAX_KEY_LENGTH} ? ${code.call(findKey, given)} : undefined`);
      code.guard(`${key} !== undefined`);
      code.emit(`${code.constant(input)}.noteAsked(${key});`);
      return [boolean(code.temp(ask(code, key)))];
    };
  return {
    isDown: aboutKey((code, key) => `${code.constant(input.down)}.has(${key})`),
    wasPressed: aboutKey((code, key) => `${code.constant(input)}.isFreshPress(${key})`),
    axis(code, args) {
      if (args.length !== 2 || opened(code, args[0], INPUT).of !== INPUT) return undefined;
      return byString(code, args[1], (name) =>
        AXES.includes(name.known as string)
          ? [float(code.prologue.invariant(`+(${code.constant(input.axes)}.get(${code.box(name)}) ?? 0)`))]
          : undefined,
      );
    },
  };
}
