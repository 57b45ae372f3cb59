// What the text of a script or a JSON definition says of the files and features that it needs. Nothing is run.
import { hasAssetEnding } from "../files/asset-types.js";

export interface AssetMention {
  readonly path: string;
  readonly line: number;
  /** Whether it stands where only a whole path can. Elsewhere it may be a part of one. */
  readonly certain: boolean;
}

export interface Mentions {
  readonly assets: AssetMention[];
  /** The names given to `require`. */
  readonly modules: string[];
  /** Whether it may also require names that it works out. */
  readonly anyModule: boolean;
  /** Those of `names` that it has as a key or as a string. */
  names(names: readonly string[]): string[];
  /** The components that it registers. */
  readonly registers: string[];
}

const QUOTED = /(["'])(?<quoted>(?:(?!\1)[^\\\n]|\\[\s\S])*)\1/.source;
/** Strings and comments. */
const LUA_TOKENS = new RegExp(String.raw`${QUOTED}|(?<dashes>--)?\[(=*)\[(?<long>[\s\S]*?)\]\4\]|--.*`, "g");
const JSON_TOKENS = new RegExp(String.raw`${QUOTED}|/\*[\s\S]*?\*/|//.*`, "g");
const PATH_KEYS = ["mesh", "texture", "image", "file"];

export function mentionsIn(text: string, isJson: boolean): Mentions {
  const strings: string[] = [];
  // Each string becomes its number in quotes, and comments go. Line breaks stay.
  const code = text.replace(/\r\n?/g, "\n").replace(isJson ? JSON_TOKENS : LUA_TOKENS, (token, ...rest) => {
    const { quoted, dashes, long }: Record<string, string | undefined> = rest.at(-1);
    const string = quoted === undefined ? (dashes ? undefined : long) : unescaped(quoted);
    return (string === undefined ? " " : `"${strings.push(string) - 1}"`) + token.replace(/[^\n]/g, "");
  });
  const stringsAfter = (pattern: RegExp): string[] =>
    Array.from(code.matchAll(pattern), ([, a, b]) => strings[+(a ?? b)]);
  const modules = stringsAfter(/\brequire\s*(?:"(\d+)"|\(\s*"(\d+)"\s*\))/g);
  return {
    assets: assetsIn(code, strings),
    modules,
    anyModule: (code.match(/\brequire\b/g)?.length ?? 0) > modules.length || /\bpackage\s*[.[]/.test(code),
    names: (names) => names.filter((name) => strings.includes(name) || new RegExp(`\\b${name}\\s*=(?!=)`).test(code)),
    registers: stringsAfter(/\bregisterComponent\s*\(?\s*"(\d+)"/g),
  };
}

function assetsIn(code: string, strings: readonly string[]): AssetMention[] {
  const found: AssetMention[] = [];
  let line = 1;
  for (const { 0: token, 1: number, index } of code.matchAll(/\n|"(\d+)"/g)) {
    if (number === undefined) line++;
    const path = strings[+number];
    if (number === undefined || !hasAssetEnding(path)) continue;
    const [before, after] = [code.slice(Math.max(index - 60, 0), index), code.slice(index + token.length).slice(0, 20)];
    if (/\.\.\s*$/.test(before) || /^\s*(\.\.|\)\s*:)/.test(after) || /%[\d.]*[sd]|^%?\.\w+$/.test(path)) continue;
    const [, word, quoted] = /(?:(\w+)|"(\d+)")\s*[=:]\s*$/.exec(before) ?? [];
    const certain = PATH_KEYS.includes(word ?? strings[+quoted]) || /\bplaySound\s*\(?\s*$/.test(before);
    found.push({ path, line, certain });
  }
  return found;
}

function unescaped(quoted: string): string {
  return quoted.replace(/\\(?:u\{?([\da-f]{1,5})\}|u([\da-f]{4})|([\\/"']))/gi, (_, braced, four, plain) =>
    plain === undefined ? String.fromCodePoint(Number.parseInt(braced ?? four, 16)) : plain,
  );
}
