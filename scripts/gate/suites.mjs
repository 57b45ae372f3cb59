// What the gate runs for a release: the blocks of its manual, its examples and its starter project.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { blocksOf, nodeArgs, pagesOf, runOf, typeCheckOf, writeFiles } from "../manual.mjs";

/** @typedef {import("../manual.mjs").Run & { name: string }} Case */

/**
 * @typedef {object} Suite Cases that run in order in one folder, since one may use the files of those before it.
 * @property {(folder: string) => void} prepare Fills the empty folder.
 * @property {Case[]} cases
 */

const EXAMPLE_FOLDERS = ["lua/examples", "blueprints", "docs/browser-example"];
const GAME_SCRIPT = /^(lua\/examples|docs\/browser-example)\/([^/]+|[^/]+\/main)\.lua$/;

/** @param {string} script @returns {import("../manual.mjs").Run} */
const play = (script) => ({ kind: "game", args: [script, "--seconds", "15"] });

/** @param {string} checkout @param {object | undefined} projectFile @returns {Suite[]} */
function manualSuites(checkout, projectFile) {
  /** @type {Suite["prepare"]} */
  const prepare = (folder) => writeFiles(folder, projectFile && { "ecs-run.json": JSON.stringify(projectFile) });
  const pages = pagesOf(checkout).map((page) => ({
    prepare,
    cases: blocksOf(checkout, page).map((block) => ({ name: `${page}:${block.line}`, ...runOf(block) })),
  }));
  return [...pages, { prepare, cases: [{ name: "types of the TypeScript blocks", ...typeCheckOf(checkout) }] }];
}

/** The cases for a file of the examples. A module or an asset has none. @param {string} name @returns {Case[]} */
function exampleCases(name) {
  if (name.endsWith("_test.lua")) return [{ name, kind: "command", args: ["test", name] }];
  if (!GAME_SCRIPT.test(name)) return [];
  return [
    { name, ...play(name) },
    { name: `${name} check`, kind: "command", args: ["check", name] },
  ];
}

/** @param {string} checkout @returns {Suite[]} */
function exampleSuites(checkout) {
  /** @type {Suite["prepare"]} */
  const prepare = (folder) => {
    for (const part of EXAMPLE_FOLDERS) cpSync(join(checkout, part), join(folder, part), { recursive: true });
  };
  const files = EXAMPLE_FOLDERS.flatMap((part) => {
    const names = readdirSync(join(checkout, part), { recursive: true, encoding: "utf8" });
    return names.map((name) => `${part}/${name.replaceAll(sep, "/")}`).sort();
  });
  return files.flatMap(exampleCases).map((one) => ({ prepare, cases: [one] }));
}

/** @param {string} checkout @returns {Suite} */
function starterSuite(checkout) {
  return {
    // Both builds get the project that the release writes.
    prepare: (folder) =>
      execFileSync(process.execPath, nodeArgs({ kind: "command", args: ["init", folder] }, checkout)),
    cases: [
      { name: "starter main.lua", ...play("main.lua") },
      { name: "starter test", kind: "command", args: ["test"] },
      { name: "starter check", kind: "command", args: ["check"] },
    ],
  };
}

/**
 * The examples take longest, so they come first and the short cases even out the cores at the end.
 * @param {import("./releases.mjs").Release} release @param {string} checkout The release's built files.
 */
export function suitesOf({ projectFile }, checkout) {
  return [...exampleSuites(checkout), starterSuite(checkout), ...manualSuites(checkout, projectFile)];
}
