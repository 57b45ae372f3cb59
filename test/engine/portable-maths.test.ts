import { readdirSync, readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { TempProject } from "../support/command.js";

const UNPORTABLE = /\bMath\.(a?(sin|cos|tan)h?|atan2|exp(m1)?|log(2|10|1p)?|pow|hypot|cbrt)\(|(?<!\b(2|16)) \*\* /;
/** These only draw a world, or report on it. */
const ONLOOKERS = /^(stage|player|viewer|sweep|debugger|cli)\//;

it("nothing that a world runs uses the JavaScript engine's own maths", () => {
  const files = readdirSync("src", { recursive: true, encoding: "utf8" }).map((file) => file.replaceAll("\\", "/"));
  const uses = files
    .filter((file) => file.endsWith(".ts") && !ONLOOKERS.test(file))
    .flatMap((file) => {
      const lines = readFileSync(`src/${file}`, "utf8").split("\n");
      // The compiler asks it only about powers of two, and elsewhere it is a first guess that is then corrected.
      const harmless = file.startsWith("lua/compiler/") ? "Math.log2(" : "Math.floor(Math.log2(";
      return lines.filter((line) => UNPORTABLE.test(line.replaceAll(harmless, ""))).map((line) => `${file}: ${line}`);
    });
  expect(uses).toEqual([]);
});

it("replays a stored recording of edition 2", async () => {
  const fixture = (name: string) => readFileSync(`test/fixtures/recordings/${name}`);
  const project = new TempProject({
    "numbers.lua": fixture("numbers.lua"),
    "run.jsonl": fixture("version-1-edition-2.jsonl"),
  });
  expect(await project.run(["numbers.lua", "--replay", "run.jsonl"])).toEqual({
    status: 0,
    stderr: "",
    stdout: "5\t-7881169969375665792\t9.9835468478380012\n",
  });
});

describeInBrowser("edition 2's maths in a browser", (open) => {
  it("gives Node's bits", async () => {
    const { outputFiles } = buildSync({
      entryPoints: ["src/core/maths/index.ts"],
      bundle: true,
      write: false,
      globalName: "bundle",
    });
    const program = `(() => { ${outputFiles[0].text}
      const xs = Array.from({ length: 3000 }, (_, i) => (i - 1000) / [7, 997, 1e-5][i % 3]);
      return Object.values(bundle.mathsOf(2)).map((fn) => xs.map((x, i) => fn(x, (i % 41) / 3 - 6)).join());
    })()`;
    const { page } = await open("about:blank");
    expect(await page.evaluate(program)).toEqual(new Function(`return ${program}`)());
  });
});
