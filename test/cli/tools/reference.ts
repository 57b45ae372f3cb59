// Writes docs/reference.md from the same lines as the editor definitions.

import { tableNames } from "../../../src/lua/tables.js";
import {
  type ApiClass,
  COMPONENT,
  GLOBALS,
  LIBRARIES,
  type Member,
  TEST_GLOBALS,
} from "../../../src/scripting/api/api.js";
import { OBJECTS } from "../../../src/scripting/api/api-objects.js";
import { signatureOf } from "../../../src/scripting/api/signature.js";
import type { Checker } from "../../../src/tools/check/checker.js";
import { componentClasses } from "../../../src/tools/types/components.js";

const INTRODUCTION = `# Reference

Every name in the Lua API, one line each. \`npm run reference\` writes this page and
[the editor definitions](tools.md#types) from the code.

A \`?\` marks what may be left out, or may be \`nil\`. A \`Vector\` is a \`vec3\`, \`{1, 2, 3}\` or \`{x = 1, y = 2, z = 3}\`, and an
\`EntityId\` is a string or an integer. For a signal, the parentheses show what its handlers get. The keys of a
[blueprint](blueprints.md), a [component](entities.md) and a [query or system](systems.md) are on their own pages.`;

const code = (text: string) => (text === "" ? "" : `\`${text.replaceAll("|", "\\|")}\``);

function table(members: Iterable<[string, Member]>, variable: string, separator: string): string {
  const rows = Array.from(members, ([name, [type, doc]]) => {
    const signature = signatureOf(type);
    const written = variable + (variable && (signature.sort === "function" ? separator : ".")) + name;
    if (signature.sort === "value") return [code(written), code(type), doc];
    const call = code(`${written}(${signature.parameters.map((parameter) => parameter.name).join(", ")})`);
    return [call, signature.sort === "signal" ? "signal" : code(signature.results.join(", ")), doc];
  });
  return [["name", "gives", "meaning"], ["---", "---", "---"], ...rows]
    .map((row) => `| ${row.join(" | ")} |`)
    .join("\n");
}

function section({ title, variable, members }: ApiClass, separator: string): string[] {
  const rows = Object.entries(members);
  return rows.length === 0 ? [] : [`## ${title}`, table(rows, variable, separator)];
}

export function referencePage(checker: Checker): string {
  const standard = tableNames(checker.runtime.vm.globals).filter((name) => !(name in GLOBALS));
  const components = componentClasses(checker).flatMap(({ name, doc, members }) => [
    `### ${name}`,
    doc,
    table(members, name, ":"),
  ]);
  const blocks = [
    INTRODUCTION,
    "## Globals",
    table(Object.entries({ ...GLOBALS, ...TEST_GLOBALS }), "", ""),
    `From [Lua itself](lua.md): ${standard.sort().map(code).join(", ")}.`,
    ...Object.values(OBJECTS).flatMap((api) => section(api, ":")),
    ...Object.values(LIBRARIES).flatMap((api) => section(api, ".")),
    ...section(COMPONENT, ":"),
    "## Built-in components",
    ...components,
  ];
  return `${blocks.join("\n\n")}\n`;
}
