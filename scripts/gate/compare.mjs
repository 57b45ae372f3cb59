// Judges what a case gave on today's build by what it gave on its release's, and by the accepted changes.
import { createHash } from "node:crypto";
import { unifiedDiff } from "./diff.mjs";
import { comparableWorlds } from "./worlds.mjs";

/** @typedef {import("./run.mjs").Outcome} Outcome */
/** @typedef {"status" | "stdout" | "stderr" | "world"} Output */

/**
 * @typedef {object} AcceptedChange
 * @property {string} release Its commit, as in the list of releases.
 * @property {string} case
 * @property {string} reason
 * @property {Partial<Record<Output, string>>} now Today's whole text of each output that differs, or its hash.
 */

const MAX_PINNED_CHARACTERS = 600;

/** @param {string} text */
const hashOf = (text) => `sha256:${createHash("sha256").update(text).digest("hex")}`;

/** @param {Outcome} released @param {Outcome} today @returns {[Output, string, string][]} */
function outputsOf(released, today) {
  return [
    ["status", released.status, today.status],
    ["stdout", released.stdout, today.stdout],
    ["stderr", released.stderr, today.stderr],
    ["world", ...comparableWorlds(released.save, today.save)],
  ];
}

/**
 * What is wrong with a case, as paragraphs; none if it passes.
 * @param {Outcome} released @param {Outcome} today @param {AcceptedChange["now"]} pinned
 */
export function faultsOf(released, today, pinned = {}) {
  // Two runs that fail alike would agree, and prove nothing.
  if (released.status !== "0")
    return [`It ends with status ${released.status} on the release's own build:\n${released.stdout}${released.stderr}`];

  /** @type {string[]} */
  const faults = [];
  /** @type {AcceptedChange["now"]} */
  const now = {};
  let unaccepted = false;
  for (const [output, before, after] of outputsOf(released, today)) {
    const pin = pinned[output];
    if (before === after) {
      if (pin !== undefined) faults.push(`${output} is as in the release again; remove it from the accepted change.`);
      continue;
    }
    now[output] = after.length > MAX_PINNED_CHARACTERS ? hashOf(after) : after;
    if (pin === after || pin === hashOf(after)) continue;
    unaccepted = true;
    const from = pin === undefined ? "the release" : "both the release and the accepted change";
    const diff = output === "status" ? `-${before}\n+${after}` : unifiedDiff(before, after);
    faults.push(`${output} differs from ${from} (- release, + today):\n${diff}`);
  }
  return unaccepted ? [...faults, `If today's result is right, accept it with now: ${JSON.stringify(now)}`] : faults;
}

/**
 * What is wrong with the list of accepted changes itself.
 * @param {AcceptedChange[]} changes @param {string[]} titles The release and name of every case.
 */
export function faultsOfList(changes, titles) {
  const listed = changes.map((change) => `${change.release} ${change.case}`);
  return changes.flatMap(({ reason, now }, index) => {
    const subject = `The accepted change for '${listed[index]}'`;
    if (!titles.includes(listed[index])) return [`${subject} names no case; --list prints them.`];
    if (listed.indexOf(listed[index]) < index) return [`${subject} is there twice; join the two.`];
    if (reason.trim() === "") return [`${subject} has no reason; say why today's result is right.`];
    return Object.keys(now).length === 0 ? [`${subject} pins no output; remove it.`] : [];
  });
}
