// Runs every Lua and TypeScript block of the README and the manual against the built package.
import { spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { transformSync } from "esbuild";
import { afterAll, describe, expect, test } from "vitest";

const ROOT = resolve(import.meta.dirname, "..");
const COMMAND = join(ROOT, "bin/ecs-run.js");
const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const scratch = mkdtempSync(join(tmpdir(), "ecs-run-docs-"));
mkdirSync(join(scratch, "node_modules"));
symlinkSync(ROOT, join(scratch, "node_modules/ecs-run"), "junction");
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Whatever line ends the checkout has. */
function textOf(path: string) {
  return readFileSync(path, "utf8").replaceAll("\r\n", "\n");
}

/** A block opened with `file=PATH` is a file beside the later blocks of its page. */
function blocksOf(page: string) {
  const text = textOf(join(ROOT, page));
  const blocks = [...text.matchAll(/^ *```(\w+)(?: file=(\S+))?\n([\s\S]*?)^ *```$/gm)];
  // A block that is not recognised would go untested in silence.
  expect(blocks.length, `the blocks of ${page}`).toBe(text.match(/^ *```\w/gm)?.length ?? 0);
  return blocks.map((match) => ({
    language: match[1],
    file: match[2] as string | undefined,
    code: match[3],
    line: text.slice(0, match.index).split("\n").length,
  }));
}

function write(path: string, text: string) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function succeeds(folder: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: folder,
    encoding: "utf8",
    timeout: 50_000,
  });
  expect(status, stdout + stderr).toBe(0);
  return stderr;
}

describe.each(PAGES)("%s", (page) => {
  const folder = join(scratch, page.replace(/\W/g, "-"));
  write(join(folder, "ecs-run.json"), '{ "edition": 2 }');
  const blocks = blocksOf(page).filter(({ language, file }) => file || ["lua", "ts"].includes(language));

  test("links to pages and headings that exist", () => {
    const prose = textOf(join(ROOT, page)).replace(/```[\s\S]*?```|`[^`]*`/g, "");
    const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
      const target = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
      if (!existsSync(target) || !anchor) return !existsSync(target);
      const headings = [...textOf(target).matchAll(/^#+ (.*)/gm)];
      return !headings.some(
        ([, title]) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, "")
            .replaceAll(" ", "-") === anchor,
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  for (const { language, file, code, line } of blocks) {
    test(`the block at line ${line} runs`, () => {
      const script = file ?? `line-${line}.${language === "ts" ? "mjs" : "lua"}`;
      write(join(folder, script), language === "ts" ? transformSync(code, { loader: "ts" }).code : code);
      if (language === "ts") expect(succeeds(folder, script)).not.toContain("Error");
      else if (script.endsWith("_test.lua")) succeeds(folder, COMMAND, "test", script);
      else if (!file || file === "main.lua") succeeds(folder, COMMAND, script, "--strict", "--seconds", "15");
      else {
        write(join(folder, "definitions-only.lua"), "");
        succeeds(folder, COMMAND, "definitions-only.lua", "--strict", "--ticks", "1");
      }
    });
  }
});

test("every TypeScript block passes the strict type checker", () => {
  const folder = join(scratch, "types");
  for (const page of PAGES) {
    for (const { language, code, line } of blocksOf(page)) {
      if (language === "ts") write(join(folder, `${page.replace(/\W/g, "-")}-${line}.mts`), code);
    }
  }
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "es2022", types: [] };
  write(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  succeeds(folder, join(ROOT, "node_modules/typescript/bin/tsc"));
});
