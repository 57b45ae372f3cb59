import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { luaPath } from "./support/lua-source.js";
import { expectSame, job, measure } from "./support/measure.js";

const command = fileURLToPath(new URL("../../../bin/ecs-run.js", import.meta.url));
const ours = job.variant === "ecs-run";
const args = ours ? [command, fileURLToPath(luaPath("one-line"))] : ["-e", "0"];
const cwd = fileURLToPath(new URL(".", luaPath("one-line")));
let runs = 0;

measure(
  {
    operations: 1,
    run() {
      expectSame("the output", execFileSync(process.execPath, args, { cwd, encoding: "utf8" }), ours ? "hello\n" : "");
      runs++;
    },
    checksum: () => runs,
  },
  () => performance.now(),
);
