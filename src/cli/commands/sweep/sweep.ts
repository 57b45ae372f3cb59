import { EcsError } from "../../../core/errors.js";
import { LIMITS } from "../../../core/limits.js";
import { counted } from "../../../core/words.js";
import { DiskProject } from "../../../node/disk-project.js";
import { samePath } from "../../../node/files/paths.js";
import { readInput } from "../../../node/files/read.js";
import { checkOutput, writeOutput } from "../../../node/files/write.js";
import { Interrupts } from "../../../node/interrupts.js";
import { commandSaves } from "../../../node/save-folder.js";
import { runLength } from "../../../node/session.js";
import { Inputs, type Setup } from "../../../sweep/inputs.js";
import { Plan } from "../../../sweep/plan.js";
import { RedisAddress } from "../../../sweep/redis/address.js";
import { reportOf } from "../../../sweep/report/html.js";
import { rowFormatFor, rowsOf } from "../../../sweep/results/rows.js";
import { Summary } from "../../../sweep/results/summary.js";
import { Sweep } from "../../../sweep/sweep.js";
import type { Terminal } from "../../printing/terminal.js";
import { printable } from "../../printing/words.js";
import { noteUnusedProjectFile } from "../../unused-project-file.js";
import { plainCommand, type SweepCall } from "./plain-command.js";
import { showProgress } from "./progress.js";
import { summaryText } from "./summary-text.js";

export async function sweep(call: SweepCall, terminal: Terminal): Promise<number> {
  const { seed = 1, seeds = String(seed), param: params = {}, set = {}, out, report, resume, jobs } = call.flags;
  const plan = new Plan({ seeds, params, set });
  checkCall(call);
  const redis = call.flags.redis === undefined ? undefined : new RedisAddress(call.flags.redis, process.env);
  const project = new DiskProject({ script: call.script, blueprints: call.flags.blueprints });
  noteUnusedProjectFile(project, terminal);
  const inputs = inputsOf(project, call);
  const journalPath = (out ?? report) && `${out ?? report}.progress`;
  const note = (text: string): void => terminal.note(printable(text));
  const stopping = new AbortController();
  const interrupts = new Interrupts(() => stopping.abort());
  if (/^\d+$/.test(call.flags.seeds ?? "") && Number(seeds) > 1)
    note(`--seeds ${seeds} is one seed; 1..${seeds} is ${seeds} of them`);

  const runs = new Sweep({ plan, inputs, journalPath, resume, jobs, redis, signal: stopping.signal, note });
  await runs.run().finally(showProgress(runs, plan.runs, terminal));

  const { journal } = runs;
  if (!journal) return interrupts.exitStatus ?? 1;
  const finished = journal.count === plan.runs;
  const summary = new Summary(plan, journal);
  const commandFor = (run: number): string => plainCommand(call, plan.run(run));
  if (finished && out) writeOutput(out, rowsOf(summary, rowFormatFor(out), runs.textual));
  if (finished && report) writeOutput(report, reportOf(summary, `Sweep of ${inputs.setup.script}`, commandFor));
  journal.close(finished);
  terminal.write(summaryText(summary, commandFor));
  if (finished) {
    if (out ?? report) note(`wrote ${[out, report].filter(Boolean).join(" and ")}`);
    return journal.failed > 0 ? 1 : 0;
  }
  const mend = journalPath
    ? "the same command with --resume goes on from here"
    : "only a sweep with --out can be resumed";
  note(`interrupted after ${counted(journal.count, "run")}; ${mend}`);
  return interrupts.exitStatus ?? 1;
}

function checkCall({ script, flags: { out, report, resume, redis, jobs, load } }: SweepCall): void {
  if (out !== undefined) rowFormatFor(out);
  if (report !== undefined && !/\.html?$/i.test(report))
    throw new EcsError(`--report ${report}: the name must end in .html`);
  for (const file of [out, report].filter((name) => name !== undefined)) {
    if (samePath(file, script) || samePath(file, load))
      throw new EcsError(`the sweep reads ${file}; write to another file`);
    checkOutput(file);
  }
  if (resume && (out ?? report) === undefined)
    throw new EcsError("--resume needs the --out of the sweep that was stopped");
  if (redis !== undefined && jobs !== undefined)
    throw new EcsError("with --redis only the workers make runs; give --jobs to ecs-run worker");
}

function inputsOf(project: DiskProject, { args, flags }: SweepCall): Inputs {
  const { edition, tickRate, strict, compile, maxInstructions, maxEntities, bail, load } = flags;
  const settings = project.settings();
  const setup: Setup = {
    script: project.script as string,
    settings,
    engine: { args, edition, tickRate, strict, compile, maxInstructions, maxEntities },
    ...runLength(flags, tickRate ?? settings.tickRate),
    bail,
    load: load === undefined ? undefined : readInput(load, LIMITS.saveBytes),
  };
  return new Inputs(setup, project, commandSaves(flags.saveDir));
}
