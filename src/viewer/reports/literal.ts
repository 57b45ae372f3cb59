// Values as a designer writes them in Lua, and back. It reads only literals: nothing typed here is ever run.

import { NULL_ENTITY } from "../../core/entities/entity-table.js";
import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { type Data, dataEntries, EntityRef, isDataTable, WholeFloat } from "../../core/values/data.js";
import { Vec3 } from "../../core/values/vec3.js";
import { clipped } from "../../core/words.js";

const NAME = /^[A-Za-z_]\w*$/;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const TOKEN = /"(?:[^"\\]|\\.)*"|'[^']*'|[-+]?[\w.]+(?:(?<=\de)[-+]\d+)?|\S/gi;
const WORDS = new Map<string, Data>([
  ["true", true],
  ["false", false],
  ["nil", null],
]);

export function writeLiteral(value: Data, writeNumber: (number: number) => string = String): string {
  const write = (item: Data): string => writeLiteral(item, writeNumber);
  if (value === null || value === undefined) return "nil";
  if (typeof value === "number") return writeNumber(value);
  if (value instanceof WholeFloat) return value.value.toFixed(1);
  if (value instanceof Vec3) return `vec3(${[value.x, value.y, value.z].map(write).join(", ")})`;
  if (value instanceof EntityRef) return value.entity === NULL_ENTITY ? "nil" : `getEntity(${value.entity})`;
  if (!isDataTable(value)) return JSON.stringify(value);
  if (Array.isArray(value)) return `{${value.map(write).join(", ")}}`;
  const keyText = (key: Data): string => (typeof key === "string" && NAME.test(key) ? key : `[${write(key)}]`);
  const pairs = dataEntries(value).map(([key, item]) => `${keyText(key)} = ${write(item)}`);
  return `{${pairs.join(", ")}}`;
}

export function readLiteral(text: string): Data {
  const reader = new LiteralReader(text.match(TOKEN) ?? []);
  const value = reader.value(0);
  reader.expect(undefined);
  return value;
}

class LiteralReader {
  private at = 0;

  constructor(private readonly tokens: readonly string[]) {}

  value(depth: number): Data {
    if (depth > LIMITS.nesting) throw new EcsError(`that is past the nesting limit of ${LIMITS.nesting} tables`);
    if (this.takes("{")) return this.table(depth);
    if (this.takes("vec3")) return new Vec3(...this.numbers(3));
    if (this.takes("getEntity")) return new EntityRef(this.numbers(1)[0]);
    const token = this.tokens[this.at] ?? "";
    const value = WORDS.has(token) ? WORDS.get(token) : NUMBER.test(token) ? numberOf(token) : stringOf(token);
    if (value === undefined) throw this.unexpected("a value");
    this.at++;
    return value;
  }

  expect(token: string | undefined): void {
    if (!this.takes(token)) throw this.unexpected(token === undefined ? "the end" : `'${token}'`);
  }

  private table(depth: number): Data {
    const entries = new Map<Data, Data>();
    for (let position = 1; !this.takes("}"); ) {
      const key = this.key(depth) ?? position++;
      const item = this.value(depth + 1);
      if (item !== null) entries.set(key, item);
      if (!this.takes(",") && this.tokens[this.at] !== "}") throw this.unexpected("',' or '}'");
    }
    return [...entries.keys()].every((key, index) => key === index + 1) ? [...entries.values()] : entries;
  }

  private key(depth: number): Data | undefined {
    let key: Data;
    if (this.takes("[")) {
      key = this.value(depth + 1);
      if (key === null) throw new EcsError("a table's key cannot be nil");
      this.expect("]");
    } else if (this.tokens[this.at + 1] === "=" && NAME.test(this.tokens[this.at])) key = this.tokens[this.at++];
    else return undefined;
    this.expect("=");
    return key instanceof WholeFloat ? key.value : key;
  }

  private numbers(count: number): number[] {
    const numbers = Array.from({ length: count }, (_, index) => {
      this.expect(index === 0 ? "(" : ",");
      if (!NUMBER.test(this.tokens[this.at] ?? "")) throw this.unexpected("a number");
      return Number(this.tokens[this.at++]);
    });
    this.expect(")");
    return numbers;
  }

  private takes(token: string | undefined): boolean {
    if (this.tokens[this.at] !== token) return false;
    this.at++;
    return true;
  }

  private unexpected(wanted: string): EcsError {
    const token = this.tokens[this.at];
    const hint = wanted === "a value" && NAME.test(token ?? "") ? "; text needs quotes" : "";
    return new EcsError(
      `expected ${wanted}, got ${token === undefined ? "nothing" : `'${clipped(token, 40)}'`}${hint}`,
    );
  }
}

function numberOf(token: string): Data {
  const number = Number(token);
  return /[.e]/i.test(token) && (number | 0) === number ? new WholeFloat(number) : number;
}

function stringOf(token: string): string | undefined {
  if (/^'.*'$/s.test(token)) return token.slice(1, -1);
  try {
    return token.startsWith('"') ? JSON.parse(token) : undefined;
  } catch {
    return undefined;
  }
}
