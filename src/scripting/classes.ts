import { EcsError } from "../core/errors.js";
import type { Args } from "../lua/args.js";
import { splitPlace } from "../lua/errors/places.js";
import type { Table } from "../lua/values.js";
import type { Bridge } from "./bridge.js";

interface Registration {
  readonly metatable: Table;
  readonly place: string;
  readonly file: string;
  /** That of its definition file, if it has one. */
  readonly layer: number | undefined;
}

/** `registerClass`. A file may register a name again; two files that give it two meanings are an error. */
export function classRegistrar(bridge: Bridge): (args: Args) => undefined {
  const registered = new Map<string, Registration>();
  return (args) => {
    const { vm, world, ownership, tables } = bridge;
    const name = args.nameOf(0, "class");
    const metatable = args.table(1);
    if (name === "") args.reject(0, "a class's name cannot be empty");
    const place = vm.where() ?? "a script";
    const scope = ownership.defining;
    const mine = { metatable, place, file: scope?.file ?? splitPlace(place).file ?? place, layer: scope?.layer };
    vm.charge(100 + (registered.has(name) ? 20 * world.count : 0));
    // A reload ends the old files' registrations before this runs.
    return ownership.forGood(() => {
      const rival = registered.get(name);
      if (rival && rival.metatable !== metatable && rival.file !== mine.file && rival.layer === mine.layer) {
        throw new EcsError(`the class '${name}' is defined twice, at ${rival.place} and ${place}; rename one`);
      }
      if (rival && (rival.layer ?? Infinity) > (mine.layer ?? Infinity)) return;
      registered.set(name, mine);
      scope?.owned.add({ cancel: () => registered.get(name) === mine && registered.delete(name) });
      tables.defineClass(name, metatable);
    });
  };
}
