// Each release played bodies.lua in its viewer, and recorded it. The endings here are those of its own build.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { RELEASES } from "../../../scripts/gate/releases.mjs";
import { TempProject } from "../../support/command.js";

const read = (path: string): string => readFileSync(new URL(path, import.meta.url), "utf8");
const SCRIPT = read("../../fixtures/recordings/bodies.lua");
const VERSION: string = JSON.parse(read("../../../package.json")).version;

interface SavedEntity {
  id: string;
  components: { transform: { x: number; y: number; z: number } };
}

const ENDINGS = [
  {
    commit: "19dafcf",
    stdout: "34\tthe ball hits floor\n89\tthe ball hits lower\n96\tthe ball hits upper\n",
    positions: {
      floor: [0, -0.5, 0],
      ball: [11.034549713134766, 0.4976426661014557, -0.10491948574781418],
      lower: [6.124520301818848, 0.4999294877052307, 0.01644308492541313],
      upper: [2.0899808406829834, 0.49993202090263367, 0.15308307111263275],
      dropped: [-1.9903708696365356, 0.4999297857284546, 3.005863904953003],
    },
  },
  {
    commit: "b23e399",
    stdout: "34\tthe ball hits floor\n92\tthe ball hits lower\n98\tthe ball hits upper\n",
    positions: {
      floor: [0, -0.5, 0],
      ball: [9.777265548706055, 0.49886611104011536, -0.17758044600486755],
      lower: [10.772635459899902, 0.49991923570632935, 0.05145395174622536],
      upper: [2.425602912902832, 0.49993276596069336, 0.3240300416946411],
      dropped: [-1.9903708696365356, 0.4999297857284546, 3.005863904953003],
    },
  },
];

async function replay(recording: string) {
  const project = new TempProject({ "bodies.lua": SCRIPT, "run.jsonl": recording });
  const result = await project.run(["bodies.lua", "--replay", "run.jsonl", "--dump", "end.json"]);
  const entities: SavedEntity[] = JSON.parse(project.read("end.json")).entities;
  const positions = entities.map(({ id, components: { transform } }) => [id, [transform.x, transform.y, transform.z]]);
  return { result, positions: Object.fromEntries(positions) };
}

/** The replay of this ends with another world, as it would after a corrected result. */
function withOtherEnding(recording: string): string {
  return recording.replace(/"finished","sha256":"\w+"/, `"finished","sha256":"${"0".repeat(64)}"`);
}

it("has a recording of every release", () => {
  expect(ENDINGS.map(({ commit }) => commit)).toEqual(RELEASES.map(({ commit }) => commit));
});

describe.each(ENDINGS)("the recording by $commit", ({ commit, stdout, positions }) => {
  const recording = read(`../../fixtures/recordings/bodies-${commit}.jsonl`);

  it("replays to the same world, with no warning", async () => {
    const replayed = await replay(recording);
    expect(replayed.result).toEqual({ status: 0, stdout, stderr: "" });
    expect(replayed.positions).toEqual(positions);
  });

  it("says that an earlier release made it, if it ends with another world", async () => {
    expect((await replay(withOtherEnding(recording))).result.stderr).toMatch(
      /warning: the replay ended with another world.*an earlier release of ecs-run.* made the recording/,
    );
  });
});

describe("a recording by today's build", () => {
  async function record(): Promise<string> {
    const project = new TempProject({ "bodies.lua": SCRIPT });
    await project.run(["bodies.lua", "--ticks", "5", "--record", "run.jsonl"]);
    return project.read("run.jsonl");
  }

  it("holds the package's version", async () => {
    expect(JSON.parse((await record()).split("\n")[0]).release).toBe(VERSION);
  });

  it.each([
    [VERSION, "a file or ecs-run has changed"],
    ["0.0.9", "an earlier release of ecs-run (0.0.9) made the recording"],
    ["100.0.0", "a later release of ecs-run (100.0.0) made the recording"],
  ])("with the version %s and another ending, warns that %s", async (version, cause) => {
    const recording = (await record()).replace(`"release":"${VERSION}"`, `"release":"${version}"`);
    expect((await replay(withOtherEnding(recording))).result.stderr).toContain(`than the recorded run: ${cause}`);
  });
});
