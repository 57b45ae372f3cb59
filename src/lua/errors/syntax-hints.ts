// Names the cause of the syntax errors that come from word processors and from other languages.

const STRINGS_AND_COMMENTS = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\[(=*)\[.*?\]\1\]|--.*/g;

const CHARACTERS: readonly [RegExp, string][] = [
  [/[\u2018-\u201f\u00ab\u00bb\u00b4\u2032\u2033]/, `a curly quote; use a straight " or '`],
  [/[\u00a0\u2007\u202f]/, "a non-breaking space; retype it as an ordinary space"],
  [/[\u00ad\u200b-\u200f\u2060\ufeff]/, "an invisible zero-width character; delete it, or retype the line"],
  [/\s/, "an unusual space; retype it as an ordinary space"],
  [/[\u2010-\u2015\u2212]/, "a long dash; use - for minus and -- for a comment"],
  [/\u2026/, "an ellipsis; type three dots"],
  [/\p{L}/u, "a letter that names cannot have; use a to z, digits and _"],
  [/./su, "allowed only in strings and comments"],
];

/** The token that the parser stopped at, what the line then has, and the advice. */
const HABITS: readonly [RegExp, RegExp, string][] = [
  [/^!$/, /!=/, "Lua writes '!=' as '~='"],
  [/^!$/, /!/, "Lua writes '!' as 'not'"],
  [/^&$/, /&&/, "Lua writes '&&' as 'and'"],
  [/^\|$/, /\|\|/, "Lua writes '||' as 'or'"],
  [/^=$/, /===/, "Lua writes '===' as '=='"],
  [/^([-+*/%^]|\.\.|\/\/)$/, /([-+*/%^]|\.\.)=/, "Lua has no '$1='; write x = x $1 y"],
  [/^\+$/, /\+\+/, "Lua has no '++'; write x = x + 1"],
  [/^\*$/, /[^/]\*\*/, "Lua writes '**' as '^'"],
  [/^[/*]$/, /\/\*/, "a long comment is written --[[ like this ]], not with '/*'"],
  [/^\/\/$/, /\/\//, "a comment starts with '--', not '//'"],
  [/^#$/, /^\s*#/, "a comment starts with '--', not '#'"],
  [/^=$/, /\b(?:if|elseif|while|until)\b[^=~<>]*=[^=]/, "to compare, write '=='"],
  [/^`$/, /`/, `a string is written in " or ', not in backticks`],
];

const TRAILING_COMMENT = /\/\/\s*[A-Za-z]\w*\s+[A-Za-z]/;

/** What to add to Lua's message about this line, or "". */
export function syntaxHint(problem: string, line: string, lineBefore: string): string {
  const token = /near '(.*)'$/s.exec(problem)?.[1] ?? "";
  const code = line.replace(STRINGS_AND_COMMENTS, '""');
  const unfinished = problem.startsWith("unfinished string");
  const odd =
    (unfinished ? /[\u2018-\u201f]/.exec(line) : /^<\\\d{3}>$/.test(token) && /[^\0-\x7f]/u.exec(code)) || undefined;
  if (odd) {
    const point = (odd[0].codePointAt(0) as number).toString(16).toUpperCase().padStart(4, "0");
    return `; '${odd[0]}' (U+${point}) is ${CHARACTERS.find(([pattern]) => pattern.test(odd[0]))?.[1]}`;
  }
  for (const [stoppedAt, pattern, advice] of HABITS) {
    const match = stoppedAt.test(token) && pattern.exec(code);
    if (match) return `; ${advice.replaceAll("$1", match[1])}`;
  }
  // After a value, "//" is a division, so the parser stops some words later.
  const comment = [code, lineBefore.replace(STRINGS_AND_COMMENTS, '""')].some((text) => TRAILING_COMMENT.test(text));
  return comment ? "; a comment starts with '--', not '//'" : "";
}
