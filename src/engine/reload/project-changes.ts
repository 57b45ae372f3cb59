import { readJson } from "../../blueprints/definitions/json.js";
import { raise } from "../../blueprints/types.js";
import { orElse } from "../../core/errors.js";
import type { Source } from "../../lua/sources.js";
import type { FileRun } from "../definitions/graph.js";
import { fingerprint } from "../definitions/last-read.js";
import { type Reading, readDefinitions, readingOf, textIn } from "../definitions/reading.js";
import { isJson } from "../file-names.js";
import type { Runtime } from "../runtime.js";

function differing<Item>(now: ReadonlyMap<string, Item>, lastRead: ReadonlyMap<string, Item>): Set<string> {
  return new Set([...now.keys()].filter((key) => !lastRead.has(key) || lastRead.get(key) !== now.get(key)));
}

const lineCount = (text: string): number => text.trimEnd().split("\n").length;

/** The project as it is now, set against what was last seen of it and what runs. Making one changes nothing. */
export class ProjectChanges {
  readonly layers: ReadonlyMap<string, number>;
  readonly texts: Map<string, Reading>;
  /** What differs from the last look: files, paths that modules were looked for at, and assets. */
  readonly fresh: { files: Set<string>; searches: Set<string>; assets: Set<string> };
  /** Whether ecs-run.json is not what the engine was made with. */
  readonly newSettings: boolean;
  private readonly searches = new Map<string, string | undefined>();
  private readonly assets = new Map<string, number | undefined>();

  constructor(private readonly runtime: Runtime) {
    const { project } = runtime;
    const { lastRead } = runtime.definitions;
    const heed = (source: Source): void => runtime.definitions.heed(source);
    this.newSettings = project.settings?.().source?.text !== runtime.settings.source?.text;
    ({ layers: this.layers, texts: this.texts } = readDefinitions(project, heed));
    for (const file of lastRead.texts.keys())
      if (!this.texts.has(file)) this.texts.set(file, readingOf(project, file, heed));
    for (const path of lastRead.searches.keys()) {
      const file = orElse(() => project.findModule(path)?.name, undefined);
      this.searches.set(path, file);
    }
    for (const path of lastRead.assets.keys()) {
      const print = orElse(() => fingerprint(project.readAsset(path)), undefined);
      this.assets.set(path, print);
    }
    this.fresh = {
      files: differing(new Map([...this.texts].map(([file, reading]) => [file, textIn(reading)])), lastRead.texts),
      searches: differing(this.searches, lastRead.searches),
      assets: differing(this.assets, lastRead.assets),
    };
  }

  get anyFresh(): boolean {
    return this.newSettings || Object.values(this.fresh).some(({ size }) => size > 0);
  }

  /** Whether a path that led to no module now leads to one. */
  get foundElsewhere(): boolean {
    return [...this.fresh.searches].some((path) => this.searches.get(path) !== undefined);
  }

  /** Whether a file looks as it would in the middle of being saved: gone, cut short or not yet valid. */
  get looksUnfinished(): boolean {
    const { lastRead } = this.runtime.definitions;
    const cutShort = (file: string): boolean => {
      const [before, now] = [lastRead.texts.get(file) ?? "", textIn(this.texts.get(file))];
      if (!now?.trim() || this.syntaxError(file)) return true;
      return before.startsWith(now) || lineCount(now) < lineCount(before) || now.length < 0.9 * before.length;
    };
    return this.newSettings || this.fresh.assets.size > 0 || [...this.fresh.files].some(cutShort);
  }

  /** The files whose version in force is not the one here. */
  outdated(): Set<string> {
    const { runs } = this.runtime.definitions.graph;
    const files = new Set([...this.layers.keys()].filter((file) => !runs.get(file)?.definition));
    for (const [file, run] of runs) if (this.edited(file, run) || this.misled(run)) files.add(file);
    return files;
  }

  /** Whether a `require` would now end at another file than it did. */
  private misled({ searches }: FileRun): boolean {
    return [...searches].some(([path, file]) => this.searches.has(path) && this.searches.get(path) !== file);
  }

  isFresh(file: string): boolean {
    const searches = this.runtime.definitions.graph.runs.get(file)?.searches.keys() ?? [];
    return this.fresh.files.has(file) || [...searches].some((path) => this.fresh.searches.has(path));
  }

  exists(file: string): boolean {
    return this.layers.has(file) || typeof this.texts.get(file) === "string";
  }

  syntaxError(file: string): unknown {
    const text = textIn(this.texts.get(file));
    try {
      if (text !== undefined && isJson(file)) readJson(text, file, raise);
      else if (text !== undefined) this.runtime.vm.sources.parse({ name: file, text });
      return undefined;
    } catch (error) {
      return error;
    }
  }

  /** Makes this the last look. */
  markRead(): void {
    const { lastRead, graph } = this.runtime.definitions;
    for (const [file, reading] of this.texts) {
      if (this.exists(file) || graph.runs.has(file)) lastRead.texts.set(file, textIn(reading));
      else lastRead.texts.delete(file);
    }
    for (const [path, file] of this.searches) lastRead.searches.set(path, file);
    for (const [path, print] of this.assets) lastRead.assets.set(path, print);
  }

  private edited(file: string, { text, definition, scope }: FileRun): boolean {
    if (definition && scope?.layer !== this.layers.get(file)) return true;
    return text !== undefined && this.texts.has(file) && text !== this.texts.get(file);
  }
}
