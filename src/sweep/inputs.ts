// A run never touches a disk. It asks the sweep's own process for each thing that it reads, and a question is answered
// from the disk once. So all runs see the same files, only the files in use travel, and their hashes tell `--resume`
// whether anything has changed.
import { createHash } from "node:crypto";
import { EcsError } from "../core/errors.js";
import { isLua } from "../engine/file-names.js";
import type { ProjectSettings } from "../engine/project-file.js";
import type { EngineOptions } from "../engine/types.js";
import type { Source } from "../lua/sources.js";
import type { DiskProject } from "../node/disk-project.js";
import { hasAssetEnding } from "../node/files/asset-types.js";
import { FileError } from "../node/files/failure.js";
import { checkSlotName, type SaveSlots } from "../scripting/save-slots.js";

/** What all runs of a sweep have in common. */
export interface Setup {
  readonly script: string;
  readonly settings: ProjectSettings;
  readonly engine: Pick<
    EngineOptions,
    "args" | "edition" | "tickRate" | "strict" | "compile" | "maxInstructions" | "maxEntities"
  >;
  readonly ticks?: number;
  readonly mostTicks?: number;
  readonly bail?: boolean;
  readonly load?: Source;
}

export type Topic = "setup" | "definitions" | "file" | "module" | "asset" | "slot";
export type Question = `${Topic}:${string}`;

/** One byte that says what follows, then JSON, a file's bytes or an error's message. */
export type Answer = Uint8Array;

const [JSON_FOLLOWS, BYTES_FOLLOW, ERROR_FOLLOWS] = [0, 1, 2];

export function hashOf(answer: Answer): string {
  return createHash("sha256").update(answer).digest("hex");
}

/** What was read, or the error that reading it threw. */
export function openAnswer(answer: Answer): unknown {
  const body = answer.subarray(1);
  if (answer[0] === BYTES_FOLLOW) return body;
  const text = new TextDecoder().decode(body);
  return answer[0] === ERROR_FOLLOWS ? new FileError(text) : (JSON.parse(text) ?? undefined);
}

function sealed(read: () => unknown): Answer {
  const joined = (kind: number, body: Uint8Array | string): Answer =>
    Buffer.concat([Uint8Array.of(kind), typeof body === "string" ? Buffer.from(body) : body]);
  try {
    const value = read();
    return value instanceof Uint8Array
      ? joined(BYTES_FOLLOW, value)
      : joined(JSON_FOLLOWS, JSON.stringify(value ?? null));
  } catch (error) {
    if (error instanceof EcsError) return joined(ERROR_FOLLOWS, error.message);
    throw error;
  }
}

export class Inputs {
  /** Every question so far. */
  readonly answers = new Map<Question, Answer>();
  /** Hears of each new one before its answer is given out. */
  onAnswer: ((question: Question, answer: Answer) => void) | undefined = undefined;

  constructor(
    readonly setup: Setup,
    private readonly project: DiskProject,
    private readonly saves: SaveSlots,
  ) {}

  answer(question: Question): Answer {
    let answer = this.answers.get(question);
    if (answer) return answer;
    const colon = question.indexOf(":");
    answer = sealed(() => this.read(question.slice(0, colon), question.slice(colon + 1)));
    this.answers.set(question, answer);
    this.onAnswer?.(question, answer);
    return answer;
  }

  /** The question may come from another machine, which gets no more than a script could. */
  private read(topic: string, name: string): unknown {
    const { project } = this;
    if (topic === "setup") return this.setup;
    if (topic === "definitions") return project.definitionFiles();
    if (topic === "slot") return this.saves.read(checkSlotName(name));
    if (topic === "module" && isLua(name) && !name.split("/").includes("..")) return project.findModule(name);
    if (topic === "asset" && hasAssetEnding(name)) return project.readAsset(name);
    if (topic === "file" && (name === project.script || isLua(name) || this.isDefinition(name)))
      return project.read(name);
    throw new FileError(`cannot read ${name}: a sweep reads only scripts, definitions, meshes, images and sounds`);
  }

  private isDefinition(name: string): boolean {
    const files = openAnswer(this.answer("definitions:"));
    return Array.isArray(files) && files.some((file) => file.name === name);
  }
}
