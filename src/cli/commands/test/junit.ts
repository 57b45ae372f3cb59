import { formatError } from "../../../engine/output.js";
import type { TestResult } from "../../../tools/test/test-file.js";

export interface Suite {
  readonly file: string;
  readonly results: (TestResult & { readonly seconds: number })[];
}

/** Stands for a file that failed outside its tests. */
export const NO_NAME = "(loading the definitions and the file)";

/** XML 1.0 cannot hold these in any form. */
const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const NAMED: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escaped(text: string, special = /[&<>\r]/g): string {
  return text.replace(FORBIDDEN, "\ufffd").replace(special, (found) => NAMED[found] ?? `&#${found.charCodeAt(0)};`);
}

function element(name: string, attributes: Record<string, string | number | undefined>, content = ""): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${escaped(String(value), /[&<>"\t\n\r]/g)}"`);
  return `<${name}${written.join("")}${content === "" ? "/>" : `>${content}</${name}>`}\n`;
}

function totals(results: Suite["results"]) {
  return {
    tests: results.length,
    failures: results.filter(({ errors }) => errors.length > 0).length,
    errors: 0,
    skipped: results.filter(({ skipped }) => skipped).length,
    time: results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  };
}

function testCase(file: string, { name, line, errors, output, skipped, seconds }: Suite["results"][number]): string {
  const parts = [
    skipped && element("skipped", { message: "left out by --filter" }),
    errors.length > 0 &&
      element("failure", { message: errors[0].message }, escaped(errors.map(formatError).join("\n"))),
    output.length > 0 && element("system-out", {}, escaped(output.join("\n"))),
  ];
  const attributes = { name: name ?? NO_NAME, classname: file, file, line, time: seconds.toFixed(3) };
  return element("testcase", attributes, parts.filter(Boolean).join(""));
}

export function junitReport(suites: readonly Suite[]): string {
  const body = suites.map(({ file, results }) =>
    element("testsuite", { name: file, ...totals(results) }, `\n${results.map((one) => testCase(file, one)).join("")}`),
  );
  const all = totals(suites.flatMap(({ results }) => results));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("testsuites", all, `\n${body.join("")}`)}`;
}
