import { describe, expect, it } from "vitest";
import { decodeText } from "../../src/lua/text/decode.js";
import { harness } from "./harness.js";

const TEXT = "print('é € 😀 日本語')\r\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const utf32 = (text: string) => Buffer.from(Uint32Array.from([...text], (c) => c.codePointAt(0) ?? 0).buffer);

describe("decodeText", () => {
  it.each([
    ["UTF-8", (text: string) => Buffer.from(text)],
    ["UTF-16 LE", utf16],
    ["UTF-16 BE", (text: string) => utf16(text).swap16()],
    ["UTF-32 LE", utf32],
    ["UTF-32 BE", (text: string) => utf32(text).swap32()],
  ])("reads %s with or without a mark or a Ctrl-Z", (_, encode) => {
    for (const saved of [TEXT, `\ufeff${TEXT}`, `${TEXT}\x1a`]) expect(decodeText(encode(saved))).toBe(TEXT);
    for (const short of ["", "x", "{}"]) expect(decodeText(encode(short))).toBe(short);
  });

  it("reads Windows-1252", () => {
    expect(decodeText(Uint8Array.of(0x80, 0x93, 0xe9, 0x94, 0x99, 0x9f))).toBe("€“é”™Ÿ");
  });

  it("takes UTF-8 with a stray zero as UTF-8", () => {
    expect(decodeText(Buffer.from("print('a zero \0 in a string')"))).toBe("print('a zero \0 in a string')");
  });
});

describe("a source file", () => {
  it.each(["\n", "\r\n", "\r"])("keeps its lines with a mark, a #! line and %j", (end) => {
    const { failure, output } = harness();
    const error = failure(["\ufeff#!/usr/bin/env ecs-run", "", "print(#[[a", "b]])", "error('x')", ""].join(end));
    expect([error.message, error.sourceLine, output()]).toEqual(["game.lua:5: x", "error('x')", "3"]);
  });

  it.each([
    ["print(“hi”)", "curly quote"],
    ['print("hi”)', "curly quote"],
    ["print('é', ‘a’)", "curly quote"],
    ["local\u00a0x = 1", "non-breaking space"],
    ["x\u200b = 1", "zero-width"],
    ["x = 2 – 1", "long dash"],
    ["— a comment", "long dash"],
    ["local café = 1", "letter that names cannot have"],
    ["if x != 1 then end", "'!=' as '~='"],
    ["y = x != 1", "'!=' as '~='"],
    ["if !x then end", "'!' as 'not'"],
    ["x += 1", "no '+='; write x = x + y"],
    ["t.x -= 1", "no '-='"],
    ["s ..= 'a'", "no '..='"],
    ["x++", "no '++'"],
    ["if a && b then end", "'&&' as 'and'"],
    ["if a || b then end", "'||' as 'or'"],
    ["if a = 1 then end", "write '=='"],
    ["// a comment", "starts with '--'"],
    ["x = 1 // the speed of it", "starts with '--'"],
    ["/* a comment */", "--[[ like this ]]"],
  ])("names the cause in %s", (line, cause) => {
    const { load } = harness();
    const expected = { message: expect.stringContaining(cause), file: "game.lua", line: 2, sourceLine: line };
    expect(() => load(`do end\n${line}\n`)).toThrow(expect.objectContaining(expected));
  });

  it("gives no hint for what is inside a string or a comment", () => {
    expect(() => harness().load("x = = '“ != ' -- a += b")).toThrow(/near '='$/);
  });
});
