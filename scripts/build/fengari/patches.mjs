// Reads and applies the .edits files in this folder. A line that starts with "#" is a comment. An edit is one of:
//
//   @@ FILE [N times]     the text to find, which must occur exactly once (or N times)
//   @@ through            optional: the match runs on to the end of the next occurrence of this text
//   @@ becomes            its replacement, which may be empty
//
//   @@ FILE function NAME     a replacement for that whole top-level function
//   @@ FILE append            text to add at the end
import { readdirSync, readFileSync } from "node:fs";

/** @typedef {{ origin: string, file: string, find?: string, through?: string, times: number, text: string }} Patch */

/** @returns {Patch[]} */
export function readPatches() {
  const names = readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".edits"));
  return names.sort().flatMap((name) => parse(name, readFileSync(new URL(name, import.meta.url), "utf8")));
}

/**
 * @param {string} origin
 * @param {string} source
 * @returns {Patch[]}
 */
function parse(origin, source) {
  /** @type {Patch[]} */
  const patches = [];
  const sections = source
    .replaceAll("\r\n", "\n")
    .replace(/^#.*\n/gm, "")
    .split(/^@@ /m);
  for (const section of sections.slice(1)) {
    const [heading, ...lines] = section.split("\n");
    const [file, kind, name] = heading.split(" ");
    const text = lines.join("\n").trim();
    if (heading === "through") patches[patches.length - 1].through = text;
    else if (heading === "becomes") patches[patches.length - 1].text = text;
    else if (kind === "append") patches.push({ origin, file, times: 1, text });
    else if (kind === "function")
      patches.push({ origin, file, find: `const ${name} = function`, through: "\n};", times: 1, text });
    else patches.push({ origin, file, find: text, times: Number(kind ?? 1), text: "" });
  }
  return patches;
}

/**
 * @param {string} original
 * @param {Patch[]} patches
 * @returns {string}
 */
export function applyPatches(original, patches) {
  return patches.reduce((source, { origin, file, find, through, times, text }) => {
    if (find === undefined) return `${source}\n${text}\n`;
    const parts = source.split(find);
    if (parts.length !== times + 1)
      throw new Error(`${origin}: ${file} has ${parts.length - 1} matches, not ${times}, for: ${find}`);
    if (through === undefined) return parts.join(text);
    const end = parts[1].indexOf(through);
    if (end < 0) throw new Error(`${origin}: ${file} has no "${through}" after: ${find}`);
    return parts[0] + text + parts[1].slice(end + through.length);
  }, original);
}
