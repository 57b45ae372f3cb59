// The journal holds each run's outcome once, on a line of its own, in the order in which they came. Memory holds only
// where each line starts. A line that is torn or damaged costs its run, which is then made again.
import { randomBytes } from "node:crypto";
import { closeSync, mkdirSync, openSync, readSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { EcsError } from "../../core/errors.js";
import { isPlainObject } from "../../core/values/data.js";
import { isText, parsedJson, wholeIn } from "../../core/values/json-checks.js";
import { listed } from "../../core/words.js";
import { cannot } from "../../node/files/failure.js";
import { statOf } from "../../node/files/paths.js";
import { type Answer, hashOf, type Inputs, type Question } from "../inputs.js";
import { isOutcome, type Outcome } from "../outcome.js";
import type { Plan } from "../plan.js";
import { productVersion } from "../version.js";

const FORMAT = "ecs-run sweep progress";
const VERSION = 1;
const BLOCK_BYTES = 2 ** 16;
const LINE_FEED = 10;
const START_OVER = "leave out --resume to start over";

/** Reads a file's lines at any offset, and quickly where they are near each other. */
class LineReader {
  private block = Buffer.alloc(BLOCK_BYTES);
  private start = 0;
  private length = 0;

  constructor(private readonly file: number) {}

  /** Without its line feed, and `undefined` if it has none. Good until the next call. */
  lineAt(offset: number): Buffer | undefined {
    for (let fresh = false; ; fresh = true) {
      const from = offset - this.start;
      const end = from < 0 ? -1 : this.block.indexOf(LINE_FEED, from);
      if (end >= 0 && end < this.length) return this.block.subarray(from, end);
      if (fresh && this.length < this.block.length) return undefined;
      if (fresh) this.block = Buffer.alloc(2 * this.block.length);
      this.start = offset;
      this.length = readSync(this.file, this.block, 0, this.block.length, offset);
    }
  }

  *json(): Generator<unknown> {
    for (let offset = 0, line = this.lineAt(0); line; line = this.lineAt(offset)) {
      offset += line.length + 1;
      yield parsedJson(line.toString());
    }
  }
}

export class Journal {
  /** The same for a sweep and its resumptions. */
  id = randomBytes(8).toString("hex");
  count = 0;
  failed = 0;
  /** 0 for a run that is yet to be made. */
  private readonly offsets: Float64Array;
  private readonly draft: string;
  private readonly file: number;
  private size = 0;

  /** With no `path` it is gone when the process ends. What is at `path` stays until `begin`. */
  constructor(
    readonly path: string | undefined,
    private readonly plan: Plan,
    private readonly inputs: Inputs,
  ) {
    this.offsets = new Float64Array(plan.runs);
    this.draft = join(path === undefined ? tmpdir() : dirname(path), `.ecs-run-${this.id}.tmp`);
    this.file = this.writing(() => {
      mkdirSync(dirname(this.draft), { recursive: true });
      return openSync(this.draft, "wx+");
    });
    if (path === undefined) rmSync(this.draft);
  }

  /** Whether an earlier sweep has left its journal. */
  get hasForerunner(): boolean {
    return this.path !== undefined && statOf(this.path) !== undefined;
  }

  /** Where the forerunner is kept when it is not resumed, until this sweep ends. */
  get asidePath(): string {
    return `${this.path}.old`;
  }

  /** Takes the forerunner's place, and with `resume` its runs. A copy, so that two processes never share one file. */
  begin(resume: boolean): void {
    const { path, inputs } = this;
    if (path !== undefined && resume) this.takeOver(path);
    else this.writeHeader();
    const note = (question: Question, answer: Answer): void => this.append({ question, sha256: hashOf(answer) });
    for (const [question, answer] of inputs.answers) note(question, answer);
    inputs.onAnswer = note;
    if (path === undefined) return;
    this.writing(() => {
      if (!resume && this.hasForerunner) renameSync(path, this.asidePath);
      renameSync(this.draft, path);
    });
  }

  /** A run that is here already is left as it is. */
  add(run: number, outcome: Outcome): void {
    if (this.offsets[run] !== 0) return;
    const offset = this.size;
    this.append({ run, outcome });
    this.offsets[run] = offset;
    this.count++;
    if (outcome.error !== undefined) this.failed++;
  }

  *missing(): Generator<number> {
    for (let run = 0; run < this.offsets.length; run++) if (this.offsets[run] === 0) yield run;
  }

  /** In the plan's order. */
  *outcomes(): Generator<[run: number, outcome: Outcome]> {
    const reader = new LineReader(this.file);
    for (let run = 0; run < this.offsets.length; run++) {
      if (this.offsets[run] !== 0) yield [run, JSON.parse(String(reader.lineAt(this.offsets[run]))).outcome];
    }
  }

  close(finished: boolean): void {
    this.inputs.onAnswer = undefined;
    closeSync(this.file);
    const done = finished && this.path !== undefined ? [this.path, this.asidePath] : [];
    for (const path of [this.draft, ...done]) rmSync(path, { force: true });
  }

  private writeHeader(): void {
    const { id, plan } = this;
    this.append({ format: FORMAT, version: VERSION, release: productVersion(), id, variations: plan.variations });
  }

  private takeOver(path: string): void {
    let old: number | undefined;
    try {
      old = openSync(path, "r");
      const lines = new LineReader(old).json();
      this.id = this.checkHeader(lines.next().value);
      this.writeHeader();
      const changed = new Set<string>();
      const isRun = wholeIn(0, this.plan.runs - 1);
      for (const line of lines) {
        if (!isPlainObject(line)) continue;
        const question = line.question as Question;
        if (isRun(line.run) && isOutcome(line.outcome)) this.add(line.run as number, line.outcome);
        else if (isText(question) && hashOf(this.inputs.answer(question)) !== line.sha256)
          changed.add(subjectOf(question));
      }
      if (changed.size > 0)
        throw new EcsError(`${listed([...changed])} changed since it began; undo that, or ${START_OVER}`);
    } catch (error) {
      throw cannot(`resume the sweep in ${path}`, error);
    } finally {
      if (old !== undefined) closeSync(old);
    }
  }

  /** Returns the sweep's id. */
  private checkHeader(header: unknown): string {
    if (!isPlainObject(header) || header.format !== FORMAT || !/^[\da-f]{16}$/.test(String(header.id)))
      throw new EcsError(`the file is damaged; ${START_OVER}`);
    if (header.version !== VERSION || header.release !== productVersion())
      throw new EcsError(`it was begun by ecs-run ${header.release}, and this is ${productVersion()}; ${START_OVER}`);
    if (JSON.stringify(header.variations) !== JSON.stringify(this.plan.variations))
      throw new EcsError(`--seeds, --param or --set changed since it began; give the same ones, or ${START_OVER}`);
    return header.id as string;
  }

  private append(json: object): void {
    const line = Buffer.from(`${JSON.stringify(json)}\n`);
    this.writing(() => writeFileSync(this.file, line));
    this.size += line.length;
  }

  private writing<Result>(write: () => Result): Result {
    try {
      return write();
    } catch (error) {
      throw cannot(`write ${this.path ?? "a temporary file"}`, error);
    }
  }
}

function subjectOf(question: Question): string {
  if (question === "setup:") return "a flag or ecs-run.json";
  if (question === "definitions:") return "the list of definition files";
  return question.replace(/^slot:/, ":the save slot ").replace(/^[^:]*:/, "");
}
