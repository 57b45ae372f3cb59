import { expect, it } from "vitest";
import { decodeSource } from "../../src/lua/text/decode.js";
import { TempProject } from "../support/command.js";

const latin1 = (text: string) => Buffer.from(text, "latin1");
const mixed = (utf8: string, stray: string) => Buffer.concat([Buffer.from(utf8), latin1(stray)]);

it.for([
  ["one stray byte", mixed("日本語 😀\r\n", "caf\xe9"), "日本語 😀\r\ncafé", "a:2", "the byte 0xE9 is not UTF-8"],
  ["more stray bytes than characters", mixed("é ", "\x93x\x94"), "é “x”", "a:1", "the byte 0x93 is not UTF-8"],
  ["a mark and a stray byte", mixed("\ufeff", "\xe9\xe9"), "éé", "a:1", "the byte 0xE9 is not UTF-8"],
  ["Windows-1252", latin1("\n\n\x84Gr\xfc\xdf\x93"), "\n\n„Grüß“", "a:3", "read as Windows-1252, where"],
] as const)("reads %s", ([, bytes, text, place, message]) => {
  const warning = { place, message: expect.stringContaining(message) };
  expect(decodeSource("a", bytes)).toEqual({ name: "a", text, warning });
});

it("warns once for each file whose encoding was guessed", async () => {
  const project = new TempProject({
    "main.lua": latin1('require("names") require("rat") print("\xe9\xe8")'),
    "names.lua": latin1("\n-- \xe9"),
    "plain.lua": "-- é",
    "blueprints/rat.lua": latin1('require("names") require("plain") -- \xe9'),
  });
  const places = ["blueprints/rat.lua:1", "main.lua:1", "names.lua:2"];
  const run = await project.run(["main.lua"]);
  expect([run.status, run.stdout, run.stderr.match(/\S+\.lua:\d/g)?.sort()]).toEqual([0, "éè\n", places]);
  const check = await project.run(["check"]);
  expect([check.status, check.stdout.match(/\S+\.lua:\d(?=: warning)/g)]).toEqual([0, places]);
});
