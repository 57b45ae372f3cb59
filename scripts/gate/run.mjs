// Runs a suite on one build, and keeps what each case gave.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { linkPackage, nodeArgs, writeFiles } from "../manual.mjs";

/**
 * @typedef {object} Outcome
 * @property {string} status The exit status, or the signal that ended the run.
 * @property {string} stdout
 * @property {string} stderr
 * @property {string} [save] The final world of a game.
 */

const TIMEOUT_MS = 5 * 60_000;
const MAX_OUTPUT_BYTES = 64 * 2 ** 20;

/** @param {string} cwd @param {string[]} args @returns {Promise<Outcome>} */
function runNode(cwd, args) {
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined };
  /** @type {import("node:child_process").ExecFileOptionsWithStringEncoding} */
  const options = {
    cwd,
    env,
    encoding: "utf8",
    timeout: TIMEOUT_MS,
    killSignal: "SIGKILL",
    maxBuffer: MAX_OUTPUT_BYTES,
  };
  return new Promise((resolve) => {
    const child = execFile(process.execPath, args, options, (error, stdout, stderr) =>
      resolve({ status: String(error?.signal ?? error?.code ?? 0), stdout, stderr }),
    );
    child.stdin?.end();
  });
}

/** In the order of the suite's cases. @param {import("./suites.mjs").Suite} suite @param {string} build */
export async function runSuite({ prepare, cases }, build) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "ecs-run-gate-")));
  const [project, dump] = [join(scratch, "project"), join(scratch, "dump.json")];
  /** The two builds run in different folders, which is no difference between them. @param {string} text */
  const withoutFolder = (text) => text.replaceAll(scratch, "<folder>");
  try {
    linkPackage(scratch, build);
    mkdirSync(project);
    prepare(project);
    /** @type {Outcome[]} */
    const outcomes = [];
    for (const one of cases) {
      writeFiles(project, one.files);
      rmSync(dump, { force: true });
      const dumpFlags = one.kind === "game" ? ["--dump", dump] : [];
      const { status, stdout, stderr } = await runNode(project, [...nodeArgs(one, build), ...dumpFlags]);
      const save = existsSync(dump) ? readFileSync(dump, "utf8") : undefined;
      outcomes.push({ status, stdout: withoutFolder(stdout), stderr: withoutFolder(stderr), save });
    }
    return outcomes;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
