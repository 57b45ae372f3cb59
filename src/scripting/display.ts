import { type Entity, NULL_ENTITY } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import { optionalEntity } from "./entity.js";
import type { Kind } from "./objects/kind.js";

const MOST_HUD_LINES = 1000;

/** What a script wants shown. A viewer reads it; without one it does nothing. */
export class Display {
  followed: Entity = NULL_ENTITY;
  readonly hud = new Map<string, string>();
}

export const CAMERA: Kind<Display> = {
  name: "camera",
  variable: "camera",
  methods: {
    follow(self, args, { world }) {
      self.followed = world.entityAt(optionalEntity("what the camera follows", "called 'follow'", args.at(1)));
      return undefined;
    },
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
