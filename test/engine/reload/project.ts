import { expect } from "vitest";
import type { EngineOptions, FileChanges } from "../../../src/engine/types.js";
import { start } from "../../support/script.js";

export const rat = (max: number | string, name = "Rat"): string =>
  `registerEntityBluePrint("${name}", { health = { max = ${max} } })`;

/** An engine on files in memory, with game.lua as its script. */
export function project(files: Record<string, string>, script = "", options: EngineOptions = {}) {
  const run = start(script, { files: { "game.lua": script, ...files }, ...options });
  const { engine, errors, printed } = run;
  const takeErrors = (): string[] => errors.splice(0).map(({ message }) => message);
  return {
    ...run,
    takeErrors,
    takePrinted: () => printed.splice(0),
    /** Lua that must run with no error. */
    lua(source: string): void {
      engine.run(source);
      expect(takeErrors()).toEqual([]);
    },
    /** A reload that must report no error. */
    save(changes: FileChanges) {
      const result = engine.reload(changes);
      expect(takeErrors()).toEqual([]);
      return result;
    },
    /** A reload that must fail with one error, which is returned. */
    refuse(changes: FileChanges): string {
      expect(engine.reload(changes).files).toEqual([]);
      const messages = takeErrors();
      expect(messages).toHaveLength(1);
      return messages[0];
    },
  };
}

/** Files under "mod/" form a second definition folder. */
export const withModFolder: EngineOptions = {
  setup(engine) {
    const { project: files } = engine as ReturnType<typeof start>["engine"];
    const own = files.definitionFiles.bind(files);
    const all = (files as unknown as { files: Map<string, unknown> }).files;
    files.definitionFiles = () => [
      ...own(),
      ...[...all.keys()]
        .filter((name) => name.startsWith("mod/"))
        .sort()
        .map((name) => ({ name, layer: 1 })),
    ];
  },
};
