// One pass over a system's function and all that it calls.
import type { Proto } from "#fengari";
import type { Query } from "../../core/queries/query.js";
import { interned } from "../../core/values/interned.js";
import type { World } from "../../core/world.js";
import type { Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { commitColumns } from "./access/columns.js";
import { FATE } from "./access/entities.js";
import { Profile } from "./access/profile.js";
import { Flow } from "./bytecode/flow.js";
import { Liveness } from "./bytecode/liveness.js";
import { CAUSES } from "./causes.js";
import { Emitter } from "./emit/emitter.js";
import { not } from "./emit/expressions.js";
import { isKind, type Single, singlesOf, string } from "./emit/operand.js";
import { atOnce, type Variable } from "./emit/variable.js";
import type { Draft, Facts } from "./facts.js";
import type { Native } from "./natives/native.js";

/** A JavaScript engine does not optimise a function much longer than this makes. */
const MOST_INSTRUCTIONS = 3000;
/** Covers what the interpreter charges for making a frame and ending it, apart from the frame's size. */
const CALL_COST = 16;

/** A destroy of the visited entity, carried out once its writes are committed. */
export interface Ending {
  readonly later: boolean;
  readonly cause: string;
}

/** What a translation is of, and what it is made with. */
export interface Subject {
  readonly bridge: Bridge;
  readonly natives: ReadonlyMap<unknown, Native>;
  readonly query: Query;
  readonly facts: Facts;
}

export class Translation extends Emitter {
  readonly bridge: Bridge;
  readonly world: World;
  readonly query: Query;
  readonly facts: Facts;
  /** False once something has been found that the code made so far does not allow for. */
  settled = true;
  /** Names the instruction in hand, within its chain of calls. */
  site = "";
  /** No less than the interpreter would charge for running everything translated so far once. */
  cost = 0;
  hasLoops = false;
  readonly endings: Ending[] = [];
  /** Each says whether an array or a schema that the code was made for is still in use. */
  readonly layoutChecks: (() => boolean)[] = [];
  /** Entries of tables that are kept in variables. */
  readonly namedEntries = new Set<Value>();
  /** The variables of the cells that are written, by their key in the state. */
  readonly heldCells = new Map<string, Variable>();
  /** The methods of components that have been looked up. */
  readonly methods = new Map<unknown, Native>();
  private instructions = 0;

  constructor(
    private readonly subject: Subject,
    readonly draft: Draft,
  ) {
    super();
    this.bridge = subject.bridge;
    this.world = subject.bridge.world;
    this.query = subject.query;
    this.facts = subject.facts;
  }

  charge(cost: number): void {
    this.cost += cost;
  }

  /** For whatever the interpreter does by a call, be it of a metamethod or an iterator. */
  chargeCall(argumentCount: number): void {
    this.charge(CALL_COST + 2 * argumentCount);
  }

  countInstruction(): void {
    this.charge(1);
    if (++this.instructions > MOST_INSTRUCTIONS) this.leave(CAUSES.tooLarge);
  }

  analyse(proto: Proto): { flow: Flow; liveness: Liveness } {
    if (proto.code.length > MOST_INSTRUCTIONS) this.leave(CAUSES.tooLarge);
    return this.draft.at(`function ${this.facts.idOf(proto)}`, () => ({
      flow: new Flow(proto),
      liveness: new Liveness(proto),
    }));
  }

  nativeFor(fn: unknown): Native | undefined {
    return this.methods.get(fn) ?? this.subject.natives.get(fn);
  }

  text(text: string): Single {
    // Comparing or hashing a long string costs by its bytes, of which there are at most three to a character.
    this.charge(text.length >> 3);
    return string(this.constant(interned(text)));
  }

  /** Reads something that changes only along with `world.layoutVersion`. */
  layout<Part>(read: () => Part): Part {
    const part = read();
    this.layoutChecks.push(() => read() === part);
    return part;
  }

  /** Has the prologue check something that the code relies on. */
  assume(condition: string, learn: () => void = () => {}): void {
    this.hoist(condition, () => this.leaveIf(not(condition), CAUSES.unsteady, learn));
  }

  /** The kinds met in one part of a table, or of all that are not known. `likely` gives values to start from. */
  profile(part: string, holder: Single, likely: () => Value[]): Profile {
    const key = `${holder.of ? this.facts.idOf(holder.of) : ""} ${part}`;
    let profile = this.facts.siteProfiles.get(key);
    if (!profile) {
      profile = new Profile();
      profile.seed(likely());
      this.facts.siteProfiles.set(key, profile);
    }
    return profile;
  }

  /** Makes the entity's writes real, and goes on to the next. */
  commit(): void {
    commitColumns(this);
    this.emit(atOnce([...this.heldCells].flatMap(([key, variable]) => variable.movesFrom(this.get(key)))));
    const fate = this.get(FATE);
    const ending = singlesOf(fate).find(({ kind }) => kind === "number");
    if (ending) this.emit(`if (${not(isKind(fate, "nil"))}) { why = -${ending.parts[0]}; break run; }`);
    this.emit("continue run;");
  }
}
