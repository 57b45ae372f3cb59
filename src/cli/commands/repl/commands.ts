// The commands that start with a dot.
import { EcsError, suggest } from "../../../core/errors.js";
import type { Session } from "../../../node/session.js";
import { counted, seconds } from "../../printing/words.js";
import type { Evaluator } from "./evaluator.js";

interface Context {
  readonly session: Session;
  readonly evaluator: Evaluator;
}

interface DotCommand {
  readonly usage?: string;
  readonly help: string;
  /** Returns the lines to print. */
  run(context: Context, words: string[]): string[] | Promise<string[]>;
}

const MOST_ENTITIES = 50;

const ABOUT = `Type Lua. An expression prints its value, and _ holds the last one. wait(seconds) steps the world.
Tab completes. Ctrl-C stops what is running or drops the entry, and Ctrl-D leaves.`;

export const COMMANDS: Readonly<Record<string, DotCommand>> = {
  ".step": {
    usage: "[N]",
    help: "run one tick, or N",
    async run({ session, evaluator }, words) {
      if (!/^\d*$/.test(words.join(" "))) throw new EcsError(".step takes a whole number of ticks, as in: .step 60");
      await evaluator.step(Number(words[0] ?? 1));
      const { world } = session.runtime;
      return [`tick ${world.tick} (${seconds(world.time)}), ${counted(world.count, "entity", "entities")}`];
    },
  },
  ".entities": {
    usage: "[COMPONENT...]",
    help: "list the entities, or those with these components",
    run({ session }, words) {
      const { world, blueprints } = session.runtime;
      const wanted = words.map((name) => world.stores.get(name));
      const slots = world
        .entities()
        .map((entity) => world.slotOf(entity))
        .filter((slot) => wanted.every((store) => store.has(slot)));
      const lines = slots.slice(0, MOST_ENTITIES).map((slot) => {
        const blueprint = blueprints.nameOf(world.entityAt(slot));
        const components = world.stores.of(slot).map(({ name }) => name);
        return `${world.roster.describe(slot)}${blueprint ? ` (${blueprint})` : ""}: ${components.join(", ")}`;
      });
      const unlisted = slots.length > lines.length ? `, the first ${lines.length} shown` : "";
      return [...lines, counted(slots.length, "entity", "entities") + unlisted];
    },
  },
  ".components": {
    help: "list the component types and their fields",
    run: ({ session: { runtime } }) =>
      runtime.world.stores
        .names()
        .map((name) => `${name}: ${runtime.world.stores.get(name).type.fieldNames().join(", ") || "a tag"}`),
  },
  ".blueprints": { help: "list the blueprints", run: ({ session }) => session.runtime.blueprints.names().sort() },
  ".systems": {
    help: "list the systems, in the order they run",
    run: ({ session }) =>
      session.runtime.world.systems.list().map(({ name, enabled }) => name + (enabled ? "" : " (disabled)")),
  },
  ".reload": {
    help: "load the definition files that changed; live entities follow",
    run({ session }) {
      const { message, restartNeeded } = session.runtime.reload();
      return [restartNeeded ? `${message}; type .restart` : message || "no file has changed"];
    },
  },
  ".restart": {
    help: "start a fresh world from the files as they are now",
    run({ session }) {
      session.restart();
      return [];
    },
  },
  ".help": {
    help: "print this help",
    run: () => [
      ABOUT,
      ...Object.entries(COMMANDS).map(([name, { usage = "", help }]) => `  ${`${name} ${usage}`.padEnd(26)}${help}`),
    ],
  },
  ".exit": {
    help: "leave",
    run({ session }) {
      session.runtime.quit(0);
      return [];
    },
  },
};

export function runCommand(context: Context, line: string): string[] | Promise<string[]> {
  const [name, ...words] = line.trim().split(/\s+/);
  if (!Object.hasOwn(COMMANDS, name))
    throw new EcsError(`there is no command ${name}${suggest(name, Object.keys(COMMANDS))}`);
  return COMMANDS[name].run(context, words);
}
