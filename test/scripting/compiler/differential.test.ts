import { expect, test } from "vitest";
import { bothWays } from "./both-ways.js";
import { randomScript } from "./generator.js";

const SYSTEMS = 10;
const ROUNDS = Number(process.env.ECS_RUN_FUZZ ?? 4);

test.each(Array.from({ length: ROUNDS }, (_, round) => round))(
  "generated systems give the same save, output and errors compiled as interpreted (round %i)",
  (round) => {
    let compiled = 0;
    for (let seed = round * SYSTEMS; seed < (round + 1) * SYSTEMS; seed++) {
      if (
        bothWays(
          randomScript(seed),
          {
            seed,
            edition: seed % 3 === 0 ? 2 : 1,
            strict: seed % 5 === 0,
            maxInstructions: seed % 2 ? 50_000 : 300_000,
          },
          5,
        ).compiled
      )
        compiled++;
    }
    expect(compiled).toBeGreaterThanOrEqual(0.7 * SYSTEMS);
  },
);
