// The releases that today's build must keep working, and each accepted difference from them.

/**
 * @typedef {object} Release
 * @property {string} commit
 * @property {object} [projectFile] The ecs-run.json that the blocks of its manual were tested with.
 */

/** @type {Release[]} */
export const RELEASES = [{ commit: "19dafcf" }, { commit: "b23e399", projectFile: { edition: 2 } }];

/**
 * Corrected results and wanted new warnings. A failure of the gate prints the entry that would accept it.
 * @type {import("./compare.mjs").AcceptedChange[]}
 */
export const ACCEPTED_CHANGES = [];
