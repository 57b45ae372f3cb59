import { Command, InvalidArgumentError, Option } from "commander";
import { allCases } from "./cases/index.js";
import { CommitError, withBaseline } from "./harness/baseline.js";
import type { Case, Effort } from "./harness/case.js";
import { type Comparison, compare, overallMean } from "./harness/comparison.js";
import { writeDocs } from "./harness/docs.js";
import { judge, meansOf, type Row } from "./harness/judge.js";
import { Launcher } from "./harness/launcher.js";
import { describeMachine, textOfComparison, textOfMean, textOfOverallMean, textOfRow } from "./harness/report.js";

interface Flags {
  json?: true;
  quick?: true;
  tiny?: true;
  list?: true;
  writeDocs?: true;
  against?: string;
  rounds: number;
}

function parseRounds(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number, 1 or more.");
  return Number(text);
}

const command = new Command("npm run bench --")
  .description("Runs ecs-run and its peers side by side. The status is 1 if a run fails or checksums differ.")
  .argument("[filter...]", "run only the cases whose name contains one of these")
  .option("--list", "print the names of the cases")
  .option("--json", "print the results as JSON")
  .option("--quick", "a tenth of the large sizes, and fewer batches")
  .addOption(new Option("--tiny", "only check that everything runs and agrees").conflicts("quick"))
  .option("--rounds <n>", "start each process this many times and keep its best", parseRounds, 1)
  .addOption(
    new Option("--write-docs", "update the rows of these cases in docs/performance.md").conflicts(["quick", "tiny"]),
  )
  .addOption(
    new Option("--against <commit>", "compare with that commit's build instead of the peers").conflicts("writeDocs"),
  )
  .exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2))
  .parse();

const flags = command.opts<Flags>();
const filters = command.args;
const effort: Effort = flags.tiny ? "tiny" : flags.quick ? "quick" : "full";
const known = allCases(effort);
const stray = filters.find((filter) => !known.some(({ name }) => name.includes(filter)));
if (stray !== undefined) command.error(`no case has '${stray}' in its name; --list prints them`);
const cases = known.filter(({ name }) => filters.length === 0 || filters.some((filter) => name.includes(filter)));

const launcher = new Launcher(flags.rounds);

/** Measures the cases, and prints each as it ends unless JSON is wanted. */
function measureAll<T extends Row | Comparison>(
  heading: string,
  measure: (one: Case) => T,
  text: (row: T) => string,
): T[] {
  const rows: T[] = [];
  if (!flags.json) console.log(heading);
  for (const one of cases) {
    const row = measure(one);
    if (!flags.json && row.section !== rows.at(-1)?.section) console.log(`\n${row.section} (${row.unit})`);
    if (!flags.json) console.log(text(row));
    rows.push(row);
  }
  process.exitCode = rows.every(({ faults }) => faults.length === 0) ? 0 : 1;
  return rows;
}

function runBesidePeers(machine: string): void {
  const heading = `${machine}\nA ratio is ours over the best peer's: lower is better.`;
  const rows = measureAll(heading, (one) => judge(one, launcher.run(one)), textOfRow);
  const means = effort === "tiny" ? [] : meansOf(known, rows);
  if (flags.json) console.log(JSON.stringify({ version: 1, machine, effort, rows, means }, null, 2));
  else for (const mean of means) console.log(`\n${textOfMean(mean)}`);

  if (flags.writeDocs && process.exitCode === 0) writeDocs(machine, known, rows);
  else if (flags.writeDocs) console.error("docs/performance.md was left as it is, because a case failed");
}

function runAgainst(machine: string, against: string): void {
  const rows = withBaseline(against, (workers) =>
    measureAll(
      `${machine}\nA ratio is today's figure over that of ${against}: lower is better.`,
      (one) => compare(one, against, ...launcher.runAgainst(one, workers)),
      (row) => textOfComparison(row, against),
    ),
  );
  const mean = overallMean(rows);
  if (flags.json) console.log(JSON.stringify({ version: 1, machine, effort, against, rows, mean }, null, 2));
  else console.log(`\n${textOfOverallMean(mean, rows.length)}`);
}

try {
  if (flags.list) console.log(cases.map(({ name }) => name).join("\n"));
  else if (flags.against === undefined) runBesidePeers(describeMachine());
  else runAgainst(describeMachine(), flags.against);
} catch (error) {
  if (!(error instanceof CommitError)) throw error;
  command.error(`--against: ${error.message}`);
}
