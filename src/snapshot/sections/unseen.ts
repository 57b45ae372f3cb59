import { blueprintsOf } from "../../blueprints/blueprints.js";
import type { Entity } from "../../core/entities/entity-table.js";
import { Backlog, HAPPENINGS, type Happening } from "../../core/queries/backlog.js";
import { readersOf } from "../../core/queries/readers.js";
import { type SaveSection, savedEntities, savedList } from "../../core/save-sections.js";
import type { Store } from "../../core/storage/store.js";
import { isPlainObject } from "../../core/values/data.js";
import { isText, listOf, optional } from "../../core/values/json-checks.js";
import { type Runs, toRuns } from "../../core/values/runs.js";
import type { World } from "../../core/world.js";
import { loadChangesOf } from "../compat.js";
import { byName } from "../format.js";
import { keptOf } from "../kept.js";

type SavedReader = { readonly by: readonly string[]; readonly query: string } & {
  [Kind in Happening]?: Record<string, Runs>;
};

interface News {
  readonly kind: Happening;
  readonly component: string;
  readonly entities: readonly Entity[] | Int32Array;
}

interface Reader {
  readonly users: readonly string[];
  readonly query: string;
  readonly news: readonly News[];
}

const byComponent = optional(isPlainObject);
const SHAPE = { by: listOf(isText), query: isText, added: byComponent, changed: byComponent, removed: byComponent };

/** What each query with `added`, `changed` or `removed` has yet to see. */
export function unseenSection(world: World): SaveSection {
  const readers = readersOf(world);
  /** Loaded ones that look out for a component which is not registered yet. */
  let waiting: Reader[] = [];
  const admitWaiting = (): void => {
    waiting = waiting.filter(({ users, query, news }) => {
      const backlog = backlogOf(world, news);
      if (backlog) readers.addStandIn({ users, query, backlog });
      return !backlog;
    });
  };
  // Kept data must move in first, so that it is not news.
  keptOf(world);
  blueprintsOf(world).registry.sig_settled.connect(admitWaiting);
  return {
    write({ holds }) {
      loadChangesOf(world)?.noteSave();
      const live = readers.list().map(({ users, query, backlog }): Reader => {
        const news = backlog.watches.map((watch) => {
          return { kind: watch.kind, component: watch.store.name, entities: backlog.news(watch) };
        });
        return { users, query, news };
      });
      const lines = [...live, ...waiting].map((reader) => written(reader, holds));
      const sorted = lines.map((line) => [JSON.stringify(line), line] as const).sort(byName);
      return lines.length > 0 ? sorted.map(([, line]) => line) : undefined;
    },
    read(saved, loading) {
      const loaded = savedList<SavedReader>(saved, SHAPE).map((reader): Reader => {
        const news = HAPPENINGS.flatMap((kind) =>
          Object.entries(reader[kind] ?? {}).map(([component, runs]) => {
            return { kind, component, entities: savedEntities(runs, loading) };
          }),
        );
        return { users: reader.by, query: reader.query, news };
      });
      const noteLoad = loaded.length > 0 ? loadChangesOf(world)?.aroundLoad() : undefined;
      return () => {
        noteLoad?.();
        readers.beginLoad();
        waiting = loaded;
        admitWaiting();
      };
    },
  };
}

function written({ users, query, news }: Reader, holds: (entity: Entity) => boolean): SavedReader {
  const line: SavedReader = { by: users, query };
  for (const kind of HAPPENINGS) {
    const lists = news.filter((one) => one.kind === kind);
    const entries = lists.map(({ component, entities }) => [component, toRuns(entities.filter(holds))] as const);
    if (entries.length > 0) line[kind] = Object.fromEntries(entries.sort(byName));
  }
  return line;
}

/** One to which only `news` is news. None while one of its components is unknown. */
function backlogOf(world: World, news: readonly News[]): Backlog | undefined {
  const { stores } = world;
  const found = news.map(({ component }) => stores.find(stores.nameNow(component)));
  if (found.includes(undefined)) return undefined;
  const backlog = new Backlog(
    world,
    news.map(({ kind }, index) => [kind, [found[index] as Store]]),
  );
  backlog.markSeen();
  for (const [index, watch] of backlog.watches.entries()) {
    watch.carried = new Set(news[index].entities);
    if (watch.kind === "removed") stores.trackingRemovals.add(watch.store);
  }
  return backlog;
}
