// From a module's name to the files that may hold it.
import { EcsError } from "../core/errors.js";

export const DEFAULT_PATH = "?.lua;?/init.lua";
const LONGEST_NAME = 1000;
const MOST_TEMPLATES = 64;

export function checkModuleName(name: string): void {
  if (name === "" || name.length > LONGEST_NAME || name.includes("\0"))
    throw new EcsError('require needs the name of a module, such as "enemies.rat" for enemies/rat.lua');
}

function slashed(name: string): string {
  return name.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
}

/** Whether the name itself points out of the project. */
export function isOutside(name: string): boolean {
  return /^[/.]|^[A-Za-z]:|\.\./.test(slashed(name));
}

/** The paths to try, in order. `path` is as `package.path`. None of them can leave its folder. */
export function candidatePaths(name: string, path: string, separator = ".", replacement = "/"): string[] {
  const templates = path.split(";", MOST_TEMPLATES).filter((template) => template.length < LONGEST_NAME);
  const spellings = [slashed(name), slashed(name).replace(/\.lua$/i, "")];
  const stems = spellings.map((stem) => (separator === "" ? stem : stem.split(separator).join(replacement)));
  const candidates = stems.flatMap((stem) => templates.map((template) => template.split("?").join(stem)));
  return [...new Set(candidates.map(insidePath).filter((candidate) => candidate !== undefined))];
}

/** The plain form of a relative path to a .lua file, unless it could leave its folder. */
function insidePath(path: string): string | undefined {
  const parts = path.split(/[/\\]/).filter((part, i) => part !== "." && (part !== "" || i === 0));
  const inside = parts.every((part) => part !== "" && part !== ".." && !/[:\0]/.test(part));
  return inside && /\.lua$/i.test(path) ? parts.join("/") : undefined;
}
