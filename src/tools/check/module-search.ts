// Finds modules by `require`'s own rule, along the paths that the scripts would give it.
import { orElse } from "../../core/errors.js";
import type { Runtime } from "../../engine/runtime.js";
import { stringIn } from "../../lua/bytecode/literal-calls.js";
import { candidatePaths, DEFAULT_PATH, isOutside } from "../../lua/module-paths.js";
import type { Source } from "../../lua/sources.js";
import type { Script } from "./script.js";

export class ModuleSearch {
  /** Whether some script finds modules in a way that only running would show. */
  unsure = false;
  /** What the scripts make of `package.path`. No entry is ever dropped, since which script runs is not known. */
  private written = DEFAULT_PATH;

  constructor(private readonly runtime: Runtime) {}

  /** Call it for each script, before looking for its modules. */
  follow({ searchPaths, source }: Script): void {
    this.unsure ||= /\bpackage\.(?!path\b)/.test(source.text);
    for (const parts of searchPaths) {
      const texts = parts.map((part) =>
        part.kind === "global" && part.name === "package.path" ? this.written : stringIn(part),
      );
      this.unsure ||= texts.includes(undefined);
      // A computed part is most often the script's own folder, where the search starts anyway.
      this.written = merged(texts.join(""), this.written);
    }
  }

  find(name: string): Source | undefined {
    const { project, vm } = this.runtime;
    if (isOutside(name)) return undefined;
    for (const path of candidatePaths(name, merged(this.written, vm.modules.path))) {
      // One that cannot be read is as good as missing.
      const source = orElse(() => project.findModule(path), undefined);
      if (source) return source;
    }
    return undefined;
  }
}

function merged(first: string, second: string): string {
  return [...new Set(`${first};${second}`.split(";"))].join(";");
}
