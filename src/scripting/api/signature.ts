export interface Parameter {
  /** With its "?" if it may be left out. */
  readonly name: string;
  readonly type: string;
}

export type Signature =
  | { readonly sort: "value"; readonly type: string }
  | { readonly sort: "function" | "signal"; readonly parameters: Parameter[]; readonly results: string[] };

/** Reads the type of a `Member`. */
export function signatureOf(type: string): Signature {
  if (!/^(signal)?\(/.test(type)) return { sort: "value", type };
  const [inside, after] = splitParentheses(type.replace(/^signal/, ""));
  const parameters = splitList(inside).map((parameter) => {
    const colon = parameter.indexOf(":");
    return { name: parameter.slice(0, colon), type: parameter.slice(colon + 1).trim() };
  });
  return { sort: type.startsWith("(") ? "function" : "signal", parameters, results: splitList(after.slice(1)) };
}

/** What is in the parentheses that `text` starts with, and what follows them. */
export function splitParentheses(text: string): [inside: string, after: string] {
  const end = outermost(text).find((at) => text[at] === ")") ?? text.length;
  return [text.slice(1, end), text.slice(end + 1)];
}

function splitList(text: string): string[] {
  const commas = outermost(text).filter((at) => text[at] === ",");
  const items = [-1, ...commas].map((comma, index) => text.slice(comma + 1, commas[index]).trim());
  return items.filter((item) => item !== "");
}

/** The places at which no bracket is open. */
function outermost(text: string): number[] {
  let depth = 0;
  return text.split("").flatMap((character, at) => {
    depth += "(<".includes(character) ? 1 : ")>".includes(character) ? -1 : 0;
    return depth === 0 ? [at] : [];
  });
}
