import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TempProject } from "../../support/command.js";

const page = readFileSync("docs/tutorial.md", "utf8").replaceAll("\r\n", "\n");
const blocks = [...page.matchAll(/^```lua(?: file=(\S+))?\n([\s\S]*?)^```$/gm)];

test("the tutorial, followed from init, prints what it shows", async () => {
  const project = new TempProject();
  await project.run(["init", "."]);
  for (const [, file, code] of blocks) {
    if (file === undefined) project.write("main.lua", project.read("main.lua") + code);
    else if (project.has(file)) expect(code).toBe(project.read(file));
    else if (file.startsWith("blueprints/")) project.write(file, code);
  }
  const rat = project.read("blueprints/rat.lua").replace("rate = 0.5, speed = 2", "rate = 0.5, speed = 5");
  const shows = async (call: string[], status: number) => {
    const result = await project.run(call);
    expect(result.status).toBe(status);
    expect(page).toContain(`\`\`\`text\n${result.stdout}\`\`\``);
  };

  project.write("blueprints/rat.lua", rat.replace("max = 20", "mxa = 20"));
  await shows(["check"], 1);

  project.write("blueprints/rat.lua", rat);
  for (const [, file, code] of blocks) if (file?.startsWith("test/")) project.write(file, code);
  await shows(["test", "--filter", "a rat"], 0);

  const session = (/```text\n(> [^`]*)```/.exec(page)?.[1] ?? "").split(/^/m);
  const input = session.flatMap((line) => (line.startsWith("> ") ? line.slice(2) : [])).join("");
  const { stdout } = await project.run(["repl", "main.lua"], { input });
  expect(stdout.replace(/^(The cheese|Cheese eaten).*\n/gm, "")).toBe(
    session.filter((line) => !line.startsWith("> ")).join(""),
  );

  const build = /^ecs-run (build .*)/m.exec(page)?.[1] ?? "";
  expect(await project.run(build.split(" "))).toMatchObject({ status: 0, stderr: "" });
  expect(project.read("build/index.html")).toContain("starve");
});
