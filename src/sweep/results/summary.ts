// Outcomes are summed up in the plan's order, so that no figure depends on which run ended first.
import { kindOfMessage } from "../../engine/output.js";
import type { Cell, Outcome } from "../outcome.js";
import type { Plan } from "../plan.js";
import type { Journal } from "./journal.js";
import { KINDS, type Kind, kindOf, Tally } from "./tally.js";

/** Beyond these only the file of rows is of use to anyone. */
const MOST_COMBINATIONS = 1000;
const MOST_RESULTS = 100;
const MOST_MESSAGES = 20;

export interface Result {
  readonly name: string;
  readonly overall: Tally;
  readonly byCombination: readonly Tally[];
}

export interface Message {
  readonly text: string;
  /** The first run that had it. */
  readonly run: number;
  runs: number;
}

/** Errors or warnings, by their kind. */
export class Messages {
  /** How many came after the kinds ran out. */
  others = 0;
  private readonly kinds = new Map<string, Message>();

  add(text: string, run: number): void {
    const key = kindOfMessage(text);
    const known = this.kinds.get(key);
    if (known) known.runs++;
    else if (this.kinds.size < MOST_MESSAGES) this.kinds.set(key, { text, run, runs: 1 });
    else this.others++;
  }

  list(): Message[] {
    return [...this.kinds.values()];
  }
}

export class Summary {
  /** Every reported name, in alphabetical order. */
  readonly names: readonly string[];
  /** A sweep that reports nothing has its ticks. */
  readonly results: readonly Result[];
  /** How many of the plan's combinations have their own figures. */
  readonly combinations: number;
  readonly errors = new Messages();
  readonly warnings = new Messages();

  constructor(
    readonly plan: Plan,
    readonly journal: Journal,
  ) {
    const kinds = this.survey();
    this.names = [...kinds.keys()].sort(alphabetical);
    this.combinations = Math.min(plan.combinations, MOST_COMBINATIONS);
    this.results = (kinds.size > 0 ? this.names.slice(0, MOST_RESULTS) : ["ticks"]).map((name) => {
      const tally = (): Tally => new Tally(kinds.get(name) ?? "number");
      return { name, overall: tally(), byCombination: Array.from({ length: this.combinations }, tally) };
    });
    this.eachValue((result, cell, run) => {
      result.overall.add(cell, run);
      result.byCombination[plan.combinationOf(run)]?.add(cell, run);
    });
  }

  /** What a run reported before it failed is in its row, but in no figure. */
  eachValue(visit: (result: Result, cell: Cell, run: number) => void): void {
    const byName = new Map(this.results.map((result) => [result.name, result]));
    for (const [run, outcome] of this.journal.outcomes()) {
      if (outcome.error !== undefined) continue;
      for (const [name, cell] of this.valuesOf(outcome)) {
        const result = byName.get(name);
        if (result) visit(result, cell, run);
      }
    }
  }

  private valuesOf({ results, ticks = 0 }: Outcome): Outcome["results"] {
    return this.names.length > 0 ? results : [["ticks", ticks]];
  }

  private survey(): Map<string, Kind> {
    const kinds = new Map<string, Kind>();
    for (const [run, { results, error, warnings = [] }] of this.journal.outcomes()) {
      if (error !== undefined) this.errors.add(error, run);
      for (const warning of warnings) this.warnings.add(warning, run);
      for (const [name, cell] of results) {
        const [known, kind] = [kinds.get(name), kindOf(cell)];
        if (!known || KINDS.indexOf(kind) < KINDS.indexOf(known)) kinds.set(name, kind);
      }
    }
    return kinds;
  }
}

/** The same in every locale. */
function alphabetical(first: string, second: string): number {
  const [a, b] = [first.toLowerCase(), second.toLowerCase()];
  return (a === b ? first < second : a < b) ? -1 : 1;
}
