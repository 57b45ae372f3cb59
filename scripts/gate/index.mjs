// The compatibility gate: what each release shipped must give the same results on today's build as on its own.
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { builtCommit, CommitError, ROOT } from "../commit-builds.mjs";
import { faultsOf, faultsOfList } from "./compare.mjs";
import { ACCEPTED_CHANGES, RELEASES } from "./releases.mjs";
import { runSuite } from "./run.mjs";
import { suitesOf } from "./suites.mjs";

const LIST_FILE = "scripts/gate/releases.mjs";

const command = new Command("npm run gate --")
  .description("Runs each release's manual, examples and starter project on its own build and on today's.")
  .argument("[filter...]", "compare only the cases whose release and name contain one of these")
  .option("--list", "print the release and name of each case")
  .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2))
  .parse();

function allSuites() {
  try {
    return RELEASES.flatMap((release) => {
      const { commit } = release;
      const build = builtCommit(commit);
      return suitesOf(release, build).map((suite) => {
        return { ...suite, commit, build, titles: suite.cases.map(({ name }) => `${commit} ${name}`) };
      });
    });
  } catch (error) {
    if (!(error instanceof CommitError)) throw error;
    return command.error(`${LIST_FILE}: ${error.message}`);
  }
}

const filters = command.args;
/** @param {string} title */
const isChosen = (title) => filters.length === 0 || filters.some((filter) => title.includes(filter));
const counts = { passed: 0, failed: 0 };

/** @param {string} title @param {string[]} faults @param {string} [note] */
function report(title, faults, note = "") {
  counts[faults.length === 0 ? "passed" : "failed"]++;
  if (faults.length === 0) console.log(`ok    ${title}${note}`);
  else console.log(`FAIL  ${title}\n${faults.join("\n").replace(/^/gm, "      ")}`);
}

/** @param {ReturnType<typeof allSuites>[number]} suite */
async function compareSuite({ prepare, cases, commit, build, titles }) {
  // The cases before a chosen one run too, since it may need their files.
  const needed = { prepare, cases: cases.slice(0, titles.findLastIndex(isChosen) + 1) };
  const [released, today] = [await runSuite(needed, build), await runSuite(needed, ROOT)];
  for (const [index, { name }] of needed.cases.entries()) {
    if (!isChosen(titles[index])) continue;
    const change = ACCEPTED_CHANGES.find((one) => one.release === commit && one.case === name);
    report(titles[index], faultsOf(released[index], today[index], change?.now), change && " (an accepted change)");
  }
}

const suites = allSuites();
const titles = suites.flatMap((suite) => suite.titles);
const stray = filters.find((filter) => !titles.some((title) => title.includes(filter)));
if (stray !== undefined) command.error(`no case has '${stray}' in its release and name; --list prints them`);

if (command.opts().list) console.log(titles.filter(isChosen).join("\n"));
else {
  if (!existsSync(join(ROOT, "dist/types"))) command.error("dist/types is missing; run 'npm run build'");
  const listFaults = faultsOfList(ACCEPTED_CHANGES, titles);
  if (listFaults.length > 0) report(LIST_FILE, listFaults);

  // The loops share one iterator, so each suite runs once.
  const queue = suites.filter((suite) => suite.titles.some(isChosen)).values();
  const drain = async () => {
    for (const suite of queue) await compareSuite(suite);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, drain));

  if (counts.failed > 0) console.log(`\nMend the engine, or accept a corrected result in ${LIST_FILE}.`);
  console.log(`\n${counts.passed} passed, ${counts.failed} failed`);
  process.exitCode = counts.failed === 0 ? 0 : 1;
}
