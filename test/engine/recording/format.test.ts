import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { EcsError } from "../../../src/core/errors.js";
import { parseRecording } from "../../../src/engine/recording/format.js";

const GOOD = readFileSync(new URL("../../fixtures/recordings/version-1.jsonl", import.meta.url), "utf8");

it.each([
  ["an empty file", "", "it is empty"],
  ["other JSON", '{"name": "x"}', "not an ecs-run recording"],
  ["a save", '{"format":"ecs-run save","version":1}', "it is a save; use --load"],
  ["a newer version", GOOD.replace('"version":1', '"version":2'), "version 2, newer"],
  ["half a header", GOOD.slice(0, 40), "line 1 is not a whole JSON object"],
  ["a wrong setting", GOOD.replace('"tickRate":20', '"tickRate":0'), "line 1 has a wrong 'tickRate'"],
  ["a broken line", GOOD.replace('"press"', '"press'), "line 3 is not a JSON object"],
  ["an unknown entry", GOOD.replace('"press"', '"constructor"'), "line 3 has no known type"],
  ["a missing part", GOOD.replace(',"key":"space"', ""), "line 3 has no 'key'"],
  ["ticks out of order", GOOD.replace('"tick":9', '"tick":2'), "has a wrong 'tick'"],
  ["two recordings in one file", GOOD + GOOD, "comes after the end"],
])("refuses %s", (_, content, cause) => {
  expect(() => parseRecording(content)).toThrow(cause);
  expect(() => parseRecording(content)).toThrow(EcsError);
});

it("reads the whole lines of a file that was cut anywhere after its header", () => {
  const { entries } = parseRecording(GOOD);
  for (let length = GOOD.indexOf("\n"); length < GOOD.length; length++) {
    const whole = GOOD.slice(0, length + 1).split("\n").length - 2;
    expect(parseRecording(GOOD.slice(0, length)).entries).toEqual(entries.slice(0, whole));
  }
});
