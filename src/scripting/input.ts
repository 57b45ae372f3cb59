import { checkArgument } from "../core/arguments.js";
import { didYouMean, EcsError } from "../core/errors.js";
import { checkVec3 } from "../core/schema/check.js";
import { Signal } from "../core/signals/signal.js";
import type { Vec3 } from "../core/values/vec3.js";
import type { World } from "../core/world.js";
import type { Kind } from "./objects/kind.js";
import { signalValue } from "./signal.js";

/** The keys that have a name. Any single character is a key too. */
export const NAMED_KEYS: readonly string[] = [
  ..."space left right up down enter escape tab backspace delete insert home end pageup pagedown".split(" "),
  ..."shift ctrl alt meta capslock".split(" "),
  ...Array.from({ length: 12 }, (_, index) => `f${index + 1}`),
];

const OTHER_SPELLINGS = new Map([
  [" ", "space"],
  ["return", "enter"],
  ["esc", "escape"],
  ["control", "ctrl"],
]);

/** A key's one name, in whatever case or usual other spelling it was given. */
export function keyName(key: string): string {
  checkArgument("a key", key, "a string");
  const lower = key.toLowerCase().replace(/^arrow(?=.)/, "");
  const name = OTHER_SPELLINGS.get(lower) ?? lower;
  if ([...name].length === 1 || NAMED_KEYS.includes(name)) return name;
  const mend = didYouMean(name, NAMED_KEYS) || `; use one character, or one of ${NAMED_KEYS.join(", ")}`;
  throw new EcsError(`there is no key '${key}'${mend}`);
}

/** The keyboard and the mouse, whoever plays them: a viewer, a replay, a test or the host. */
export class Input {
  readonly sig_keyDown: Signal<[key: string]>;
  readonly sig_keyUp: Signal<[key: string]>;
  readonly sig_click: Signal<[entityId: string | number | undefined, point: Vec3]>;
  /** @internal By `keyName`. */
  readonly down = new Set<string>();

  constructor(world: World) {
    this.sig_keyDown = new Signal(world.chain, "input.sig_keyDown");
    this.sig_keyUp = new Signal(world.chain, "input.sig_keyUp");
    this.sig_click = new Signal(world.chain, "input.sig_click");
  }

  isDown(key: string): boolean {
    return this.down.has(keyName(key));
  }

  /** Does nothing if the key is down already. */
  press(key: string): void {
    if (this.isDown(key)) return;
    this.down.add(keyName(key));
    this.sig_keyDown.emit(keyName(key));
  }

  release(key: string): void {
    if (this.down.delete(keyName(key))) this.sig_keyUp.emit(keyName(key));
  }

  /** `entityId` is `undefined` for a click on nothing. */
  click(entityId: string | number | undefined, point: Vec3): void {
    this.sig_click.emit(entityId, checkVec3("the point of a click", point));
  }
}

export const INPUT: Kind<Input> = {
  name: "input",
  variable: "input",
  properties: {
    sig_keyDown: { get: (self, bridge) => signalValue(bridge, self.sig_keyDown) },
    sig_keyUp: { get: (self, bridge) => signalValue(bridge, self.sig_keyUp) },
    sig_click: { get: (self, bridge) => signalValue(bridge, self.sig_click) },
  },
  methods: {
    isDown: (self, args) => self.isDown(args.text(1)),
    press(self, args, { ownership }) {
      const key = keyName(args.text(1));
      return ownership.forGood(() => self.press(key));
    },
    release(self, args, { ownership }) {
      const key = keyName(args.text(1));
      return ownership.forGood(() => self.release(key));
    },
  },
};
