import { BLANK_PARTS, type Operand, type Shape, sameKind, singlesOf, VARIES } from "./operand.js";

export type Move = readonly [target: string, source: string];

/** The JavaScript variables that hold any value of one shape. */
export class Variable {
  readonly operand: Operand;

  constructor(
    private readonly shape: Shape,
    newName: () => string,
  ) {
    const cases = shape.map((single, tag) => ({
      tag,
      value: { ...single, parts: single.parts.map((part) => (part === VARIES ? newName() : part)) },
    }));
    this.operand = cases.length === 1 ? cases[0].value : { kind: "union", tag: newName(), cases };
  }

  /** Sets every part, the unused too: one left undefined would make the JavaScript engine box the numbers in it. */
  movesFrom(value: Operand): Move[] {
    const given = singlesOf(value);
    const moves = singlesOf(this.operand).flatMap((target, i) => {
      const parts = given.find((single) => sameKind(single, target))?.parts ?? BLANK_PARTS[target.kind];
      return target.parts.flatMap((name, j): Move[] => (this.shape[i].parts[j] === VARIES ? [[name, parts[j]]] : []));
    });
    if (this.operand.kind === "union") moves.push([this.operand.tag, this.tagOf(value)]);
    return moves.filter(([target, source]) => target !== source);
  }

  private tagOf(value: Operand): string {
    const tags = singlesOf(value).map((single) => this.shape.findIndex((other) => sameKind(other, single)));
    if (value.kind !== "union") return String(tags[0]);
    if (value.cases.every(({ tag }, i) => tag === tags[i])) return value.tag;
    const tests = value.cases.slice(1).map(({ tag }, i) => `${value.tag} === ${tag} ? ${tags[i + 1]} : `);
    return `${tests.join("")}${tags[0]}`;
  }
}

/** For targets that no source mentions. */
export function inOrder(moves: readonly Move[]): string {
  return moves.map(([target, source]) => `var ${target} = ${source};`).join(" ");
}

/** As if all at once, for targets that a source may mention. */
export function atOnce(moves: readonly Move[]): string {
  const held = moves.map(([, source], i) => `const m${i} = ${source};`);
  return `{ ${[...held, ...moves.map(([target], i) => `${target} = m${i};`)].join(" ")} }`;
}
