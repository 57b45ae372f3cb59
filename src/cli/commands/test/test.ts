// `ecs-run test`: finds the test files, runs them and reports.
import { dirname } from "node:path";
import { EcsError, messageOf } from "../../../core/errors.js";
import { isLua } from "../../../engine/file-names.js";
import { formatError } from "../../../engine/output.js";
import { ScriptError } from "../../../lua/errors/script-error.js";
import { DiskProject } from "../../../node/disk-project.js";
import { isFolder } from "../../../node/files/paths.js";
import { checkOutput, writeOutput } from "../../../node/files/write.js";
import { nodePlatform } from "../../../node/platform.js";
import { existingPath, filesUnder, projectRoot, reachingBeside } from "../../../node/project-search.js";
import { runTestFile, type TestResult } from "../../../tools/test/test-file.js";
import type { WorldFlags } from "../../options.js";
import type { Terminal } from "../../printing/terminal.js";
import { counted, printable } from "../../printing/words.js";
import { junitReport, NO_NAME, type Suite } from "./junit.js";

interface TestFlags extends WorldFlags {
  readonly filter?: string;
  readonly junit?: string;
  readonly seconds: number;
}

export function test(paths: string[], flags: TestFlags, terminal: Terminal): number {
  if (flags.junit !== undefined) {
    if (isLua(flags.junit)) throw new EcsError(`--junit ${flags.junit} would replace a script; name an .xml file`);
    checkOutput(flags.junit);
  }
  const files = testFiles(paths.length > 0 ? paths : ["."]);
  const suites = [...files].map(([file, root]) => runFile(file, root, flags, terminal));
  if (flags.junit !== undefined) writeOutput(flags.junit, junitReport(suites));
  const results = suites.flatMap((suite) => suite.results);
  const skipped = results.filter((result) => result.skipped).length;
  const failed = results.filter((result) => result.errors.length > 0).length;
  const passed = results.length - skipped - failed;
  if (passed + failed === 0) {
    const how = 'write test("name", function() ... end) in a file whose name ends in _test.lua';
    terminal.note(skipped > 0 ? `no tests match --filter ${printable(flags.filter ?? "")}` : `no tests found; ${how}`);
    return 1;
  }
  const counts = [`${passed} passed`, failed > 0 && `${failed} failed`, skipped > 0 && `${skipped} left out`];
  terminal.write(`\n${counted(results.length, "test")}: ${counts.filter(Boolean).join(", ")}\n`);
  return failed > 0 ? 1 : 0;
}

/** Each file with the folder of its project. */
function testFiles(paths: readonly string[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const name of paths) {
    const path = existingPath(name);
    if (isFolder(path))
      for (const file of filesUnder(path, /_test\.lua$/i)) files.set(file, projectRoot(dirname(file), path));
    else if (isLua(path)) files.set(path, projectRoot(dirname(path)));
    else throw new EcsError(`cannot test ${name}: it is not a .lua file`);
  }
  return files;
}

function runFile(path: string, root: string, flags: TestFlags, terminal: Terminal): Suite {
  const disk = new DiskProject({ script: path, root, blueprints: flags.blueprints });
  const file = disk.nameOf(path);
  const project = reachingBeside(disk, [file]);
  const wanted = flags.filter?.toLowerCase() ?? "";
  const selects = (name: string): boolean => [name, file].some((text) => text.toLowerCase().includes(wanted));
  const results: Suite["results"] = [];
  let began = performance.now();
  const record = (result: TestResult): void => {
    if (!result.skipped) {
      const isFirst = results.every(({ skipped }) => skipped);
      terminal.write(printable(`${isFirst ? `${file}\n` : ""}${resultText(result)}`));
      terminal.flush();
    }
    results.push({ ...result, seconds: (performance.now() - began) / 1000 });
    began = performance.now();
  };
  try {
    for (const result of runTestFile(disk.read(file), nodePlatform(project), { ...flags, selects })) record(result);
  } catch (error) {
    if (!(error instanceof EcsError)) throw error;
    record({
      name: undefined,
      line: undefined,
      errors: [new ScriptError(messageOf(error))],
      output: [],
      skipped: false,
    });
  }
  return { file, results };
}

function resultText({ name, errors, output }: TestResult): string {
  const details = [...output, ...errors.map(formatError)].flatMap((text) => text.split("\n"));
  const title = `  ${errors.length > 0 ? "FAIL" : "ok  "} ${name ?? NO_NAME}\n`;
  return title + details.map((line) => `       ${line}\n`).join("");
}
