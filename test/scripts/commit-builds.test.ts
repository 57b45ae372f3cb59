import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { resolveCommit } from "../../scripts/commit-builds.mjs";
import { TempProject } from "../support/command.js";

/** A repository with two commits in `full`, and a shallow clone of it in `shallow`. */
function clones() {
  const project = new TempProject({ "full/file": "" });
  const [full, shallow] = [project.path("full"), project.path("shallow")];
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgSign=false"];
  const git = (...args: string[]) =>
    execFileSync("git", [...identity, ...args], { cwd: full, encoding: "utf8" }).trim();
  git("init", "--quiet");
  for (const message of ["First", "Second"]) git("commit", "--quiet", "--allow-empty", "--message", message);
  git("clone", "--quiet", "--depth", "1", pathToFileURL(full).href, shallow);
  return { full, shallow, first: git("rev-parse", "HEAD~") };
}

it("gives the full hash of a short one", () => {
  const { full, first } = clones();
  expect(resolveCommit(first.slice(0, 7), full)).toBe(first);
});

it("tells a shallow clone how to get an earlier commit", () => {
  const { shallow, first } = clones();
  expect(() => resolveCommit(first, shallow)).toThrow(
    `this clone is shallow, and has no commit '${first}'; run 'git fetch --unshallow'`,
  );
});

it.each(["nonsense", "", "--all", "HEAD^{tree}"])("refuses '%s', which is no commit", (name) => {
  expect(() => resolveCommit(name, clones().full)).toThrow(`this clone has no commit '${name}'; check the name`);
});

it("says that it needs a clone", () => {
  expect(() => resolveCommit("HEAD", new TempProject().folder)).toThrow("work in a git clone");
});
