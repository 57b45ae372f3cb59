import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import type { Comparison, OverallMean } from "./comparison.js";
import type { Entry, Mean, Row } from "./judge.js";

const PACKAGES = [
  "bitecs",
  "miniplex",
  "koota",
  "piecs",
  "wolf-ecs",
  "wasmoon",
  "fengari",
  "@dimforge/rapier3d-deterministic-compat",
];

export function describeMachine(): string {
  const { packages } = JSON.parse(readFileSync(new URL("../../../package-lock.json", import.meta.url), "utf8"));
  const versions = [
    `Node ${process.versions.node}`,
    ...["luajit", "lua5.4"].flatMap(
      (command) => /^\S+ \S+/.exec(spawnSync(command, ["-v"], { encoding: "utf8" }).stdout ?? "") ?? [],
    ),
    ...PACKAGES.map((name) => `${name} ${packages[`node_modules/${name}`].version}`),
  ];
  const hardware = `${cpus()[0]?.model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${hardware}, ${process.platform} ${process.arch}. ${versions.join(", ")}.`;
}

export function figure(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

export function textOfEntry({ value, skipped }: Entry): string {
  if (value !== undefined) return figure(value);
  return skipped === undefined ? "failed" : `skipped (${skipped})`;
}

export function textOfTarget({ target, met }: Row): string {
  if (!target) return "";
  const limit = "ratio" in target ? `ratio ≤ ${figure(target.ratio)}` : `≤ ${figure(target.value)}`;
  return `${limit}: ${met === undefined ? "not judged" : met ? "met" : "MISSED"}`;
}

function textOfCase({ name, ratio, faults }: Row | Comparison, details: string): string {
  const line = `  ${name.padEnd(28)}${(ratio === undefined ? "" : `${figure(ratio)}x`).padStart(8)}  ${details}`;
  return [line, ...faults.map((fault) => `    FAULT: ${fault}`)].join("\n");
}

export function textOfRow(row: Row): string {
  const figures = row.entries.map((entry) => `${entry.name} ${textOfEntry(entry)}`).join(", ");
  return textOfCase(row, `${textOfTarget(row).padEnd(23)}${figures}`);
}

export function textOfComparison(row: Comparison, commit: string): string {
  const details = [
    ...(row.today === undefined ? [] : [`today ${figure(row.today)}`]),
    ...(row.baseline === undefined ? [] : [`${commit} ${figure(row.baseline)}`]),
    ...(row.skipped === undefined ? [] : [`skipped (${row.skipped})`]),
  ];
  return textOfCase(row, details.join(", "));
}

export function textOfOverallMean(mean: OverallMean | undefined, cases: number): string {
  if (!mean) return "No case has a ratio.";
  return `The geometric mean of the ratios is ${figure(mean.ratio)}, over ${mean.cases} of ${cases} cases.`;
}

export function textOfMean({ section, ratio, target, met }: Mean): string {
  const verdict = met ? "met" : "MISSED";
  return `${section}: the geometric mean of the ratios is ${figure(ratio)} (target ≤ ${figure(target)}: ${verdict}).`;
}
