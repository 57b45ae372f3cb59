// The constants that the build writes into the code, for the parts that cannot read package.json as they run.
import { readFileSync } from "node:fs";

export const define = { ECS_RUN_VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version) };
