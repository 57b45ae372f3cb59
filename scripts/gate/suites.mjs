// What the gate runs for a release: the blocks of its manual, its examples and its starter project.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { blocksOf, nodeArgs, pagesOf, runOf, typeCheckOf, writeFiles } from "../manual.mjs";

/** @typedef {import("../manual.mjs").Run & { name: string }} Case */

/**
 * @typedef {object} Suite Cases that run in order in one folder, since one may use the files of those before it.
 * @property {(folder: string) => void} prepare Fills the empty folder.
 * @property {Case[]} cases
 */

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

/** @param {string} checkout @returns {Suite[]} */
function exampleSuites(checkout) {
  /** @type {Suite["prepare"]} */
  const prepare = (folder) => {
    for (const part of ["lua/examples", "blueprints"])
      cpSync(join(checkout, part), join(folder, part), { recursive: true });
  };
  const names = readdirSync(join(checkout, "lua/examples"), { recursive: true, encoding: "utf8" }).sort();
  const cases = names.flatMap(
    /** @returns {Case[]} */ (found) => {
      const name = `lua/examples/${found.replaceAll("\\", "/")}`;
      if (name.endsWith("_test.lua")) return [{ name, kind: "command", args: ["test", name] }];
      if (!/^lua\/examples\/([^/]+|[^/]+\/main)\.lua$/.test(name)) return [];
      return [
        { name, ...play(name) },
        { name: `${name} check`, kind: "command", args: ["check", name] },
      ];
    },
  );
  return cases.map((one) => ({ prepare, cases: [one] }));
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
