import type { Scope } from "../../scripting/ownership.js";

/** What is known of the run of one file that is in force. */
export class FileRun {
  /** None for code that is no file of the project. */
  text: string | undefined = undefined;
  /** Only if it ran while definitions were loading. */
  scope: Scope | undefined = undefined;
  /** Whether it lies in a definition folder. */
  definition = false;
  /** Whether the script or the host ran it, and not a `require`. */
  entry = true;
  readonly requires = new Set<string>();
  /** The file that each path led to, in the searches that found this file and in its own that found nothing. */
  readonly searches = new Map<string, string | undefined>();
}

/** The files that have run, and which required which. */
export class FileGraph {
  runs = new Map<string, FileRun>();

  runOf(file: string): FileRun {
    const run = this.runs.get(file) ?? new FileRun();
    this.runs.set(file, run);
    return run;
  }

  /** Notes a run during loading. The earlier one is left as it is, for a reload that fails. */
  begin(text: string, scope: Scope, definition: boolean): void {
    const run = Object.assign(new FileRun(), { text, scope, definition, entry: false });
    for (const [path, file] of this.runs.get(scope.file)?.searches ?? []) run.searches.set(path, file);
    this.runs.set(scope.file, run);
  }

  /** The script, and the modules that it requires other than through a definition file. */
  scriptFiles(): Set<string> {
    return this.reachedFrom(({ entry }) => entry);
  }

  /** The files that ran while loading, and that nothing requires any more. */
  unused(): Set<string> {
    const used = this.reachedFrom(({ entry, definition }) => entry || definition);
    return new Set([...this.runs].filter(([file, { scope }]) => scope && !used.has(file)).map(([file]) => file));
  }

  /** For each file, those that require it. */
  requirers(): Map<string, string[]> {
    const requirers = new Map<string, string[]>();
    for (const [file, { requires }] of this.runs) {
      for (const required of requires) requirers.get(required)?.push(file) ?? requirers.set(required, [file]);
    }
    return requirers;
  }

  private reachedFrom(isRoot: (run: FileRun) => boolean): Set<string> {
    const reached = new Set([...this.runs].filter(([, run]) => isRoot(run)).map(([file]) => file));
    for (const file of reached) {
      for (const required of this.runs.get(file)?.requires ?? []) {
        if (this.runs.get(required)?.definition === false) reached.add(required);
      }
    }
    return reached;
  }
}
