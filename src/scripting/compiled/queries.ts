// Queries and their loops. Follows query.ts and query-loop.ts. A query that is made on the spot, and the iterator of a
// loop that calls nothing, are not made unless they escape.
import type { Intrinsic, Intrinsics, Stepper } from "../../lua/compiler/dialect.js";
import { type Atom, ZERO } from "../../lua/compiler/emit/expressions.js";
import { integer, type Kind, type Operand } from "../../lua/compiler/emit/operand.js";
import { opened } from "../../lua/compiler/operations/attempt.js";
import { charge } from "../../lua/compiler/operations/budget.js";
import type { Translation } from "../../lua/compiler/translation.js";
import { FUNCTION, OTHER } from "../../lua/compiler/types.js";
import { textOf } from "../../lua/values.js";
import { targetOf } from "../objects/members.js";
import { QUERY, QUERY_COST, queryValue, ScriptQuery } from "../query.js";
import { QueryIterator, QueryRows } from "../query-loop.js";
import { bridgeOf, methodOf } from "./bridge-of.js";
import { componentAt, entityAt, entityOrNil, storesNamed } from "./entities.js";

/** `of` is a query just like it, which no script can reach. */
const NEW_QUERY: Kind = {
  hasIdentity: true,
  make: ({ bridge, spec }: ScriptQuery) => queryValue(bridge, spec),
  index: (code, _, { known }) => methodOf(code, QUERY, known),
};

/** `of` is its QueryRows. Its parts are its query, its place in that query's list, and the list's slots and count. */
const ITERATOR: Kind = {
  hasIdentity: true,
  endsAtCall: true,
  family: (rows: QueryRows) => rows,
  make: (_: QueryRows, subject: ScriptQuery, index: number) => new QueryIterator(subject, index),
};

export const newQuery: Intrinsic = (code, args) => {
  if (args.length === 0 || storesNamed(code, args) === undefined) return undefined;
  const bridge = bridgeOf(code);
  const names = args.map(({ known }) => textOf(known as string));
  charge(code, QUERY_COST);
  const like = code.shared(`query ${JSON.stringify(names)}`, () => new ScriptQuery(bridge, { names, filter: {} }));
  return [{ kind: NEW_QUERY, types: OTHER, parts: [], of: like }];
};

export interface Subject {
  /** Holds the ScriptQuery. */
  readonly atom: Atom;
  readonly known?: ScriptQuery;
}

/** The query that a method is called on, which must not watch for changes. */
export function subjectOf(code: Translation, self: Operand | undefined): Subject | undefined {
  const known = self?.kind === NEW_QUERY ? (self.of as ScriptQuery) : targetOf(QUERY, self?.known ?? null);
  if (known) return known.query.reactive ? undefined : { atom: code.constant(known), known };
  const handle = self && opened(code, self, QUERY);
  if (handle?.of !== QUERY) return undefined;
  const atom = code.temp(`${handle.parts[0]}.target`);
  code.guard(`!${atom}.query.reactive`);
  return { atom };
}

/** The same for a method that goes by the query's order, which must not be a script's. */
function unsorted(code: Translation, args: readonly Operand[]): Subject | undefined {
  const subject = args.length === 1 ? subjectOf(code, args[0]) : undefined;
  if (subject === undefined || subject.known?.order) return undefined;
  if (subject.known) code.prologue.guard(`${subject.atom}.order === undefined`);
  else code.guard(`${subject.atom}.order === undefined`);
  return subject;
}

function membersOf(code: Translation, { atom, known }: Subject): string {
  return known ? code.constant(known.query.membership) : `${atom}.query.membership`;
}

export const QUERY_METHODS: Intrinsics = {
  count(code, args) {
    const subject = args.length === 1 ? subjectOf(code, args[0]) : undefined;
    return subject && [integer(code.temp(`${membersOf(code, subject)}.members.size | 0`))];
  },
  first(code, args) {
    const subject = unsorted(code, args);
    return subject && [entityOrNil(code, `${membersOf(code, subject)}.first()`)];
  },
  each(code, args) {
    const subject = unsorted(code, args);
    // The loop that follows has met the rows that such a query gives.
    const { code: instructions } = code.current.proto.body;
    const loop = instructions.slice(code.current.pc).find(({ met }) => met?.[0] instanceof QueryRows);
    const rows = subject?.known?.rows ?? loop?.met?.[0];
    if (subject === undefined || rows === undefined) return undefined;
    if (!subject.known) code.guard(`${subject.atom}.rows === ${code.constant(rows)}`);
    const list = code.temp(`${membersOf(code, subject)}.slots()`);
    return [
      {
        kind: ITERATOR,
        types: FUNCTION,
        parts: [subject.atom, ZERO, code.temp(`${list}.slots`), code.temp(`${list}.count | 0`)],
        of: rows,
      },
    ];
  },
};

export function stepperOf({ stores }: QueryRows): Stepper {
  return (code, iterator, endIf) => {
    let slot: Atom;
    if (iterator.kind === ITERATOR) {
      const [subject, index, slots, count] = iterator.parts;
      endIf(`${index} >= ${count}`);
      slot = code.temp(`${slots}[${index}]`);
      code.state.replace(iterator, { ...iterator, parts: [subject, code.temp(`${index} + 1 | 0`), slots, count] });
    } else {
      code.wake();
      slot = code.temp(`${code.box(iterator)}.step()`);
      endIf(`${slot} < 0`);
    }
    return [entityAt(code, slot), ...stores.map((store) => componentAt(code, store, slot))];
  };
}
