// Who has which backlog, so that a query of another process can take it up. A query has no name: it is known by the
// systems that use it and by what it asks for.
import { defineContext } from "../context.js";
import type { WorldState } from "../world-state.js";
import type { Backlog } from "./backlog.js";

export interface Reader {
  /** Each is a `world.activity`, or "" for code outside of any system. */
  readonly users: readonly string[];
  /** The components that the query asks for. */
  readonly query: string;
  readonly backlog: Backlog;
}

/** From a save. It follows the world until a query comes to take its place. */
interface StandIn extends Reader {
  /** The change clock when one first did. A query that is made after that is a new one. */
  takenAt: number;
}

export class Readers {
  /** Goes up with each load. */
  loads = 0;
  /** Goes up whenever enrolments are dropped, so that queries enrol again. */
  generation = 0;
  private byKey = new Map<string, { user: string; query: string; backlog: Backlog }>();
  private standIns: StandIn[] = [];

  constructor(private readonly world: WorldState) {}

  /** It replaces another of its kind, as after a reload. */
  enrol({ users, query, backlog }: Reader): void {
    for (const user of users) this.byKey.set(keyOf(user, query, backlog), { user, query, backlog });
  }

  /** Enrols a query in the place of its stand-in, if it has one, and returns that one's backlog. */
  takeOver(user: string, query: string, backlog: Backlog, madeAt: number): Backlog | undefined {
    const alike = this.standIns.filter(
      (other) => other.users.includes(user) && other.backlog.subject === backlog.subject && madeAt < other.takenAt,
    );
    // Failing the very same query, the game has changed it.
    const standIn = alike.find((other) => other.query === query) ?? alike.find(() => user !== "");
    if (!standIn) return undefined;
    standIn.takenAt = Math.min(standIn.takenAt, this.world.changeClock);
    for (const [key, other] of this.byKey) if (other.backlog === standIn.backlog) this.byKey.delete(key);
    this.enrol({ users: standIn.users, query, backlog });
    return standIn.backlog;
  }

  list(): Reader[] {
    const readers = new Map<Backlog, Reader>();
    for (const { user, query, backlog } of this.byKey.values()) {
      const users = new Set(readers.get(backlog)?.users).add(user);
      readers.set(backlog, { users: [...users].sort(), query, backlog });
    }
    return [...readers.values()];
  }

  /** Returns the way back to who is enrolled now. */
  checkpoint(): () => void {
    const saved = new Map(this.byKey);
    return () => {
      this.byKey = saved;
      this.generation++;
    };
  }

  beginLoad(): void {
    this.loads++;
    this.generation++;
    this.byKey.clear();
    this.standIns = [];
  }

  addStandIn(reader: Reader): void {
    this.standIns.push({ ...reader, takenAt: Infinity });
    this.enrol(reader);
  }
}

function keyOf(user: string, query: string, backlog: Backlog): string {
  return `${user}\n${query}\n${backlog.subject}`;
}

const READERS = defineContext<Readers>("readers");

export function readersOf(world: WorldState): Readers {
  return world.context.tryGet(READERS) ?? world.context.set(READERS, new Readers(world));
}
