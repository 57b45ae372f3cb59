// What a thread of the pool runs. Each task gets the same session as the plain command makes.
import { MessageChannel, parentPort, receiveMessageOnPort } from "node:worker_threads";
import { EcsError } from "../../core/errors.js";
import { kindOfMessage } from "../../engine/output.js";
import { Vetting } from "../../engine/tuning/vetting.js";
import { memoryGuard } from "../../node/memory-guard.js";
import { Session } from "../../node/session.js";
import { vetStart } from "../../node/vetted-start.js";
import type { Answer, Question } from "../inputs.js";
import { cellOf, failure, type Outcome } from "../outcome.js";
import { AskedProject } from "./asked-project.js";
import { OUT_OF_MEMORY_EXIT, type Probe, type ProbeTask, type Request, type Task } from "./tasks.js";

// As in the command: no JavaScript stack is shown, and taking one is most of what a script's error costs.
Error.stackTraceLimit = 0;

const REMEMBERED_SWEEPS = 8;
const MOST_WARNINGS = 5;
const LONGEST_MESSAGE = 1000;
const TICKS_BETWEEN_VETTINGS = 30;
const CUT_OFF = "stopped with the world still busy; --seconds sets how long a run goes";

const guard = memoryGuard();
const projects = new Map<string, AskedProject>();

function ask(sweep: string, question: Question): Answer {
  const { port1, port2 } = new MessageChannel();
  const request: Request = { sweep, question, port: port2, answered: new Int32Array(new SharedArrayBuffer(4)) };
  parentPort?.postMessage(request, [port2]);
  Atomics.wait(request.answered, 0, 0);
  const answer: Answer = receiveMessageOnPort(port1)?.message;
  port1.close();
  return answer;
}

function sessionFor({ sweep, run }: Task): Session<AskedProject> {
  const project = projects.get(sweep) ?? new AskedProject((question) => ask(sweep, question));
  if (!projects.has(sweep) && projects.size >= REMEMBERED_SWEEPS) projects.clear();
  projects.set(sweep, project);
  const { engine, load, ticks, mostTicks, bail } = project.setup;
  const session = new Session({
    project,
    engine: { ...engine, ...run, saves: project.slots() },
    load,
    ticks,
    mostTicks,
    memoryGuard: guard,
  });
  if (bail) session.on("scriptError", () => session.stop());
  return session.on("ended", (ending) => ending === "out of memory" && process.exit(OUT_OF_MEMORY_EXIT));
}

export async function play(task: Task): Promise<Outcome> {
  const session = sessionFor(task);
  let error: string | undefined;
  const warnings = new Map<string, string>();
  const warn = (text: string): void => {
    const kind = kindOfMessage(text);
    if (warnings.size < MOST_WARNINGS && !warnings.has(kind)) warnings.set(kind, text.slice(0, LONGEST_MESSAGE));
  };
  session.on("notice", (text) => warn(text.replace(/^warning: /, "")));
  session.on("scriptError", ({ message }) => {
    error ??= message.slice(0, LONGEST_MESSAGE);
  });
  try {
    if ((await session.run()) === "cut off") warn(CUT_OFF);
    const { runtime } = session;
    if (runtime.vm.outOfMemory) process.exit(OUT_OF_MEMORY_EXIT);
    if (runtime.exitCode) error ??= `the script quit with status ${runtime.exitCode}`;
    if (error === undefined) for (const text of runtime.tuning.unused()) warn(text);
    const results = Array.from(runtime.results, ([name, value]) => [name, cellOf(value)] as const);
    return { ticks: session.ticks, results, error, warnings: warnings.size > 0 ? [...warnings.values()] : undefined };
  } catch (thrown) {
    if (thrown instanceof EcsError) return failure(thrown.message);
    throw thrown;
  } finally {
    session.stop();
    session.dispose();
  }
}

/** Runs no further than it takes to know the type of every value. */
export async function probe(task: ProbeTask): Promise<Probe> {
  let session: Session<AskedProject> | undefined;
  try {
    session = sessionFor(task);
    return await vet(session, task);
  } catch (thrown) {
    if (thrown instanceof EcsError) return { refusal: thrown.message, textual: [] };
    throw thrown;
  } finally {
    session?.stop();
    session?.dispose();
  }
}

async function vet(session: Session<AskedProject>, { others }: ProbeTask): Promise<Probe> {
  let failed = false;
  session.on("scriptError", () => {
    failed = true;
  });
  vetStart(session, others);
  session.start();
  if (session.runtime.vm.outOfMemory) process.exit(OUT_OF_MEMORY_EXIT);
  const vetting = new Vetting(session.runtime, others);
  // Looking ahead reads the modules that are required later, which are then safe from edits too.
  vetting.lookAhead();
  if (vetting.checkValues().length > 0) {
    session.on("afterTick", () => {
      if (session.ticks % TICKS_BETWEEN_VETTINGS === 0 && vetting.checkValues().length === 0) session.stop();
    });
    await session.run();
    const never = vetting.checkValues().find(({ comesLater }) => comesLater !== "yes");
    if (never && !failed) throw new EcsError(never.complaint);
  }
  return { textual: vetting.textual() };
}
