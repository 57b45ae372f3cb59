// Builds an earlier commit, for the compatibility gate and for `npm run bench -- --against`.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Git, the linters, the tests and `npm pack` all ignore this folder. */
export const CACHE = join(ROOT, "node_modules/.cache/ecs-run");

const NPM_FLAGS = "--ignore-scripts --no-audit --no-fund --prefer-offline";
const BUILD_STEPS = [`npm ci --include=dev ${NPM_FLAGS}`, "npm run build", `npm prune --omit=dev ${NPM_FLAGS}`];

/** An error whose message is written for the user, and needs no stack. */
export class CommitError extends Error {}

/** @param {string} repository @param {string[]} args */
function git(repository, ...args) {
  const result = spawnSync("git", args, { cwd: repository, encoding: "utf8" });
  if (result.error) throw new CommitError(`cannot run git (${result.error.message}); install it`);
  return result;
}

/**
 * The full hash of the commit that `name` stands for.
 * @param {string} name A hash, a tag or a branch.
 */
export function resolveCommit(name, repository = ROOT) {
  const shallow = git(repository, "rev-parse", "--is-shallow-repository");
  if (shallow.status !== 0)
    throw new CommitError(`cannot look for the commit '${name}' (${shallow.stderr.trim()}); work in a git clone`);
  const found = git(repository, "rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{commit}`);
  if (found.status === 0) return found.stdout.trim();
  throw new CommitError(
    shallow.stdout.trim() === "true"
      ? `this clone is shallow, and has no commit '${name}'; run 'git fetch --unshallow'`
      : `this clone has no commit '${name}'; check the name with 'git log --oneline', or run 'git fetch'`,
  );
}

/** @param {string} hash @param {string} folder An empty folder, which gets the commit's files and their build. */
function buildIn(hash, folder) {
  const archive = git(ROOT, "archive", "--output", join(folder, "commit.tar"), hash);
  if (archive.status !== 0) throw new CommitError(`cannot read the commit ${hash}: ${archive.stderr.trim()}`);
  for (const step of ["tar -xf commit.tar", ...BUILD_STEPS]) {
    const { status, stdout, stderr } = spawnSync(step, { cwd: folder, encoding: "utf8", shell: true });
    if (status !== 0) throw new CommitError(`cannot build the commit ${hash}: '${step}' failed\n${stdout}${stderr}`);
  }
  rmSync(join(folder, "commit.tar"));
}

/**
 * The folder with a commit's files, its build and its run-time dependencies. It is built once, and then cached.
 * @param {string} name A hash, a tag or a branch.
 */
export function builtCommit(name) {
  const hash = resolveCommit(name);
  const cached = join(CACHE, hash);
  if (existsSync(cached)) return cached;

  console.error(`Building ${name}, which later runs will find in node_modules/.cache.`);
  // esbuild ignores a tsconfig.json under node_modules, so a build made inside the cache would be other code.
  const work = mkdtempSync(join(tmpdir(), "ecs-run-commit-"));
  const partial = `${cached}.partial-${process.pid}`;
  try {
    buildIn(hash, work);
    mkdirSync(CACHE, { recursive: true });
    cpSync(work, partial, { recursive: true, verbatimSymlinks: true });
    // The rename is atomic, so an interrupted build is never taken for a whole one.
    renameSync(partial, cached);
  } catch (error) {
    // Another process may have cached the same commit meanwhile.
    if (!existsSync(cached)) throw error;
  } finally {
    for (const folder of [work, partial]) rmSync(folder, { recursive: true, force: true });
  }
  return cached;
}
