// Runs every Lua and TypeScript block of the README and the manual against the built package.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import {
  blocksOf,
  linkPackage,
  nodeArgs,
  pagesOf,
  type Run,
  runOf,
  textOf,
  typeCheckOf,
  writeFiles,
} from "../scripts/manual.mjs";

const ROOT = resolve(import.meta.dirname, "..");

const scratch = mkdtempSync(join(tmpdir(), "ecs-run-docs-"));
linkPackage(scratch, ROOT);
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function succeeds(folder: string, run: Run) {
  writeFiles(folder, run.files);
  const { status, stdout, stderr } = spawnSync(process.execPath, nodeArgs(run, ROOT), {
    cwd: folder,
    encoding: "utf8",
    timeout: 50_000,
  });
  expect(status, stdout + stderr).toBe(0);
  return stderr;
}

describe.each(pagesOf(ROOT))("%s", (page) => {
  const folder = join(scratch, page.replace(/\W/g, "-"));
  writeFiles(folder, { "ecs-run.json": '{ "edition": 2 }' });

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

  for (const block of blocksOf(ROOT, page)) {
    test(`the block at line ${block.line} runs`, () => {
      const stderr = succeeds(folder, runOf(block));
      if (block.language === "ts") expect(stderr).not.toContain("Error");
    });
  }
});

test("every TypeScript block passes the strict type checker", () => {
  succeeds(join(scratch, "types"), typeCheckOf(ROOT));
});
