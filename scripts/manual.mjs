// The code blocks of the README and the manual, and how each is run. test/docs.test.ts runs today's, and the
// compatibility gate those of each release.
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";

/** @typedef {Record<string, string>} Files The text of each file, by its relative path. */

/**
 * @typedef {object} Block
 * @property {string} language
 * @property {string | undefined} file A block opened with `file=PATH` is a file beside the later blocks of its page.
 * @property {string} code
 * @property {number} line
 */

/**
 * @typedef {object} Run
 * @property {"game" | "command" | "node"} kind `ecs-run` with a script, `ecs-run` with a subcommand, or Node itself.
 * @property {string[]} args
 * @property {Files} [files] Written before the run.
 */

const TSC = fileURLToPath(new URL("../node_modules/typescript/bin/tsc", import.meta.url));

/** @param {string} root A checkout. */
export function pagesOf(root) {
  const names = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", ...names.map((name) => `docs/${name}`)];
}

/** A file's text with LF line ends, whichever the checkout has. @param {string} path */
export function textOf(path) {
  return readFileSync(path, "utf8").replaceAll("\r\n", "\n");
}

/** The blocks of a page that can be run. @param {string} root @param {string} page @returns {Block[]} */
export function blocksOf(root, page) {
  const text = textOf(join(root, page));
  const matches = [...text.matchAll(/^ *```(\w+)(?: file=(\S+))?\n([\s\S]*?)^ *```$/gm)];
  // A block that is not recognised would go untested in silence.
  if (matches.length !== (text.match(/^ *```\w/gm)?.length ?? 0))
    throw new Error(`${page} has a block that is not recognised; open it with only its language, and maybe file=PATH`);
  return matches
    .map(({ 1: language, 2: file, 3: code, index }) => {
      return { language, file, code, line: text.slice(0, index).split("\n").length };
    })
    .filter(({ language, file }) => file || ["lua", "ts"].includes(language));
}

/** @param {Block} block @returns {Run} */
export function runOf({ language, file, code, line }) {
  const script = file ?? `line-${line}.${language === "ts" ? "mjs" : "lua"}`;
  const files = { [script]: language === "ts" ? transformSync(code, { loader: "ts" }).code : code };
  if (language === "ts") return { kind: "node", args: [script], files };
  if (script.endsWith("_test.lua")) return { kind: "command", args: ["test", script], files };
  if (!file || file === "main.lua") return { kind: "game", args: [script, "--strict", "--seconds", "15"], files };
  const empty = "definitions-only.lua";
  return { kind: "game", args: [empty, "--strict", "--ticks", "1"], files: { ...files, [empty]: "" } };
}

/** The strict type check of every TypeScript block, each in a file named after its page and line. @param {string} root @returns {Run} */
export function typeCheckOf(root) {
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "es2022", types: [] };
  /** @type {Files} */
  const files = { "tsconfig.json": JSON.stringify({ compilerOptions }) };
  for (const page of pagesOf(root)) {
    for (const { language, code, line } of blocksOf(root, page)) {
      if (language === "ts") files[`${page.replace(/\W/g, "-")}-${line}.mts`] = code;
    }
  }
  return { kind: "node", args: [TSC], files };
}

/** @param {string} folder @param {Files} files */
export function writeFiles(folder, files = {}) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** Makes "ecs-run" mean `build` for every module under `folder`. @param {string} folder @param {string} build */
export function linkPackage(folder, build) {
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(build, join(folder, "node_modules/ecs-run"), "junction");
}

/** The arguments that Node needs to make a run on a build. @param {Run} run @param {string} build */
export function nodeArgs({ kind, args }, build) {
  return kind === "node" ? args : [join(build, "bin/ecs-run.js"), ...args];
}
