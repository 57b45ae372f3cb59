import { EcsError } from "../core/errors.js";
import { checkNumber } from "../core/schema/check.js";
import type { Vec3Like } from "../core/values/vec3.js";
import type { Args } from "../lua/args.js";
import { float, NIL, type Value } from "../lua/values.js";
import { FOLLOW_OPTIONS } from "../play/camera.js";
import type { Display } from "../play/display.js";
import type { Bridge } from "./bridge.js";
import { optionsAt } from "./compat.js";
import { optionalEntity } from "./entity.js";
import type { Kind } from "./objects/kind.js";
import { expectBoolean, readOptions } from "./objects/options.js";
import { fromLua } from "./values/convert.js";

const MOST_HUD_LINES = 1000;

/** An optional table of options, as the TypeScript form of the call takes it. That checks the values. */
function optionsArgument(bridge: Bridge, table: Value, label: string, known: readonly string[]): object {
  const given = table === NIL ? [] : Object.entries(readOptions(label, table, known));
  return Object.fromEntries(given.map(([name, value]) => [name, fromLua(bridge, value ?? null)]));
}

export function playSound(bridge: Bridge, display: Display, args: Args): undefined {
  const file = args.text(0);
  const play = display.sounds.prepare(
    file,
    optionsArgument(bridge, args.at(1), "playSound", ["at", "volume", "pitch"]),
  );
  display.expectSound(file);
  return bridge.ownership.forGood(play);
}

export const CAMERA: Kind<Display> = {
  name: "camera",
  variable: "camera",
  properties: {
    fov: {
      get: ({ camera }) => float(camera.fov),
      set({ camera }, value, bridge) {
        camera.fov = checkNumber("camera.fov", fromLua(bridge, value));
      },
    },
    orthographic: {
      get: ({ camera }) => camera.orthographic,
      set({ camera }, value) {
        camera.orthographic = expectBoolean("camera.orthographic", value);
      },
    },
  },
  methods: {
    follow({ camera }, args, bridge) {
      const entity = bridge.world.entityAt(optionalEntity("what the camera follows", "called 'follow'", args.at(1)));
      const known = Object.keys(FOLLOW_OPTIONS);
      const options = optionsAt(bridge, args, 2, "the second argument of camera:follow", known);
      return void camera.follow(entity, optionsArgument(bridge, options, "camera:follow", known));
    },
    place: ({ camera }, args, bridge) =>
      void camera.place(fromLua(bridge, args.at(1)) as Vec3Like, fromLua(bridge, args.at(2)) as Vec3Like),
  },
};

export const HUD: Kind<Display> = {
  name: "hud",
  variable: "hud",
  methods: {
    set({ hud }, args, { vm }) {
      const name = args.text(1);
      if (args.isNil(2)) return void hud.delete(name);
      if (hud.size >= MOST_HUD_LINES && !hud.has(name)) {
        throw new EcsError(`past the limit of ${MOST_HUD_LINES} hud lines; clear one with hud:set(name, nil)`);
      }
      return void hud.set(name, vm.describe(args.at(2)));
    },
  },
};
