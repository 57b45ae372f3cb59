// Decides where a run stops. To stop is to call the editor, which returns when the run may go on: so the calls in
// progress simply stay where they are. Between stops only the armed points and watched fields cost anything.
import { EcsError } from "../core/errors.js";
import type { Runtime } from "../engine/runtime.js";
import type { Frame } from "../lua/calls/frame.js";
import type { Fiber } from "../lua/tasks/runner.js";
import type { Value } from "../lua/values.js";
import { History } from "../node/history/history.js";
import type { Session } from "../node/session.js";
import type { Breakpoint, Breakpoints } from "./breakpoints/breakpoints.js";
import { DataWatch, type Happening } from "./breakpoints/data-watch.js";
import { hit } from "./breakpoints/hits.js";
import { type Cause, describeHappening, errorCause } from "./cause.js";
import { Changes } from "./changes.js";
import { fingerprintOf } from "./looking/fingerprint.js";
import { Host } from "./looking/host.js";
import { Follower, Odometer, REST } from "./tracing/position.js";
import { Step } from "./tracing/step.js";
import { type Point, Tracer } from "./tracing/tracer.js";
import { watchUncaught } from "./tracing/uncaught.js";
import { type Lookout, Scouting, type Trip } from "./trip.js";

export interface Editor {
  /** Returns when the run is to go on. */
  stopped(cause: Cause): void;
  log(text: string): void;
}

const ERROR = "error";
/** A pause waits this long for a line of Lua, and then stops between two ticks. */
const PAUSE_MS = 100;
const LOST = "cannot go back: the run was interrupted in a long calculation, at a moment that a replay cannot find";
const DIVERGED = "the replay did not come to the same moment, so this is not the world that you left";

export class Debugger {
  readonly history: History;
  readonly changes: Changes;
  readonly host: Host;
  isStopped = false;
  private readonly odometer = new Odometer();
  private world: { readonly tracer: Tracer; readonly data: DataWatch } | undefined;
  private step: Step | undefined = undefined;
  private trip: Trip | undefined = undefined;
  private followers: Follower[] = [];
  /** The line that the run is about to start, while that is so. */
  private point: Point | undefined = undefined;
  /** Goes up with each stop, so that one event makes no more than one. */
  private stops = 0;
  private replaying = false;
  private fuelAtTurn = 0;
  /** The last turn before this one in which any Lua ran. */
  private lastBusyTurn = 0;

  /** Make it before the run starts. */
  constructor(
    readonly session: Session,
    private readonly breakpoints: Breakpoints,
    private readonly editor: Editor,
    stopOnEntry: boolean,
  ) {
    this.history = History.of(session);
    this.host = new Host(session, this.history);
    this.changes = new Changes(this.history);
    const { project } = session;
    if (stopOnEntry) this.step = new Step("entry", undefined, project.script && project.pathOf(project.script));
    session.on("runtime", (runtime) => this.adopt(runtime));
    session.on("beforeTick", () => this.nextTurn()).on("beforeAction", () => this.nextTurn());
    for (const event of ["started", "afterTick"] as const)
      session.on(event, () => this.trip && session.stalled && !session.abandoned && this.giveUpTrip());
  }

  /** Whether a request may be served from a poll of the Lua that is running. */
  get interruptible(): boolean {
    return !this.host.busy && !this.isStopped && !this.muted;
  }

  /** Notes what the editor has done to the run, for replays. `redo` does it again. */
  noteChange(redo: () => void, altered: boolean): void {
    const { odometer } = this;
    if (!this.isStopped) odometer.note(REST);
    this.changes.add(odometer.lost ? undefined : odometer.position, redo, altered);
    if (altered) this.settleChange();
  }

  /** Call it when the breakpoints have changed. */
  rearm(): void {
    // Served in the middle of a turn, at a moment that a replay cannot find.
    if (!this.isStopped && this.world && this.session.runtime.vm.running) this.odometer.lost = true;
    this.arm();
  }

  pause(): void {
    if (this.isStopped || this.trip) return;
    const step = new Step("pause");
    const stopAtRest = (): void => {
      if (this.step !== step || this.session.ending) return;
      if (this.history.journey || !this.world) setTimeout(stopAtRest, PAUSE_MS);
      else this.stopAtRest({ reason: "pause" });
    };
    this.step = step;
    this.rearm();
    setTimeout(stopAtRest, PAUSE_MS);
  }

  /** Sets where the run is to stop once the editor lets it go. `fiber` is the task to stay with. */
  stepOn(how: "in" | "over" | "out", fiber: Fiber | undefined): void {
    const { vm } = this.session.runtime;
    const { frames, codes } = this.tracer.reachOf(how === "in" && fiber === vm.runner.fiber ? undefined : fiber);
    const outermost = frames.at(-1);
    const within = new Set(frames.slice(how === "out" ? 1 : 0));
    this.step = new Step("step", fiber && outermost && { fiber, frames: within, outermost, codes });
    // Between two ticks of a run that the viewer has paused, no line would ever come.
    if (!vm.running) this.session.paused = false;
  }

  /** To the line before, or the breakpoint before. Throws an EcsError, having changed nothing, if that is not exact. */
  goBack(to: "line" | "breakpoint"): void {
    const { session, history, odometer } = this;
    if (session.ending) throw new EcsError("cannot go back: the run has ended");
    this.host.run(() => history.checkRepeatable());
    if (odometer.lost || this.changes.anyLost) throw new EcsError(LOST);
    if (history.outside.readClock)
      this.editor.log("the script reads the real clock; the replay gives it the readings that it had before");
    this.setOut(new Scouting(odometer.position, this.fingerprint(), to === "line" ? this.lookout() : undefined));
  }

  private adopt(runtime: Runtime): void {
    const { vm, world } = runtime;
    const { project } = this.session;
    const tracer = new Tracer(
      vm,
      (file) => project.pathOf(file),
      (point, frame) => this.reach(point, frame),
    );
    this.world = { tracer, data: new DataWatch(world, (id, happening) => this.hear(id, happening)) };
    watchUncaught(vm, (error) => this.fail(error));
    const repeats = this.muted;
    if (!repeats) this.trip = undefined;
    if (this.step?.reason === "step") this.step = undefined;
    if (this.trip === "entry") {
      this.trip = undefined;
      this.step = new Step("entry");
    }
    this.changes.startOver(repeats);
    this.breakpoints.forgetHits();
    this.lastBusyTurn = 0;
    this.startTurn(0, true);
  }

  private get tracer(): Tracer {
    if (!this.world) throw new EcsError("the run has not started");
    return this.world.tracer;
  }

  /** Whether the run is on its way through what it has done before. */
  private get muted(): boolean {
    const { journey } = this.history;
    return journey !== undefined && journey.purpose !== "catch up";
  }

  private get deaf(): boolean {
    return this.host.busy || this.session.abandoned || this.session.ending === "stopped";
  }

  private nextTurn(): void {
    const { turn } = this.odometer;
    if (this.followers.length > 0 && !this.deaf) this.pass(REST);
    if (this.deaf) return;
    if (this.trip && this.trip !== "entry" && turn >= this.trip.position.turn) this.giveUpTrip();
    if (this.session.runtime.vm.fuel !== this.fuelAtTurn) this.lastBusyTurn = turn;
    this.startTurn(turn + 1, this.step?.wasCancelled() ?? false);
  }

  private startTurn(turn: number, rearm: boolean): void {
    const { trip, muted } = this;
    const followed = this.followers.length > 0;
    const lookout = trip instanceof Scouting ? trip.lookout : undefined;
    this.odometer.startTurn(turn);
    this.fuelAtTurn = this.session.runtime.vm.fuel;
    if (!muted) this.changes.dropFuture();
    this.followers = this.changes.followers(turn, (redo, altered) => this.redo(redo, altered));
    if (trip && trip !== "entry" && trip.position.turn === turn)
      this.followers.push(new Follower(trip.position, () => this.arrive(trip)));
    const widens = turn === lookout?.allFrom || turn === lookout?.codesFrom;
    if (rearm || widens || followed || this.followers.length > 0 || muted !== this.replaying) this.arm();
  }

  private arm(): void {
    const { step, trip, breakpoints } = this;
    const { turn } = this.odometer;
    const keys = new Set(this.followers.flatMap(({ position }) => position.legs.map(({ key }) => key)));
    this.replaying = this.muted;
    this.world?.tracer.arm(
      (point) =>
        keys.has(point.key) ||
        step?.needs(point) ||
        (trip instanceof Scouting && trip.needs(point, turn)) ||
        (point.kind === "line" && this.heeded(breakpoints.atLine(point.path, point.line)).length > 0),
    );
    const watched = breakpoints.dataIds.filter((id) => this.heeded(breakpoints.onData(id)).length > 0);
    this.world?.data.watch(new Set([...keys, ...watched]));
  }

  /** A replay needs only those that it looks for, and those that count their hits. */
  private heeded(breakpoints: readonly Breakpoint[]): readonly Breakpoint[] {
    return !this.muted || this.seeksHits ? breakpoints : breakpoints.filter(({ trigger }) => trigger?.hitTest);
  }

  private get seeksHits(): boolean {
    return this.trip instanceof Scouting && !this.trip.lookout;
  }

  /** Notes an event, and returns whether a trip has made it its own. */
  private pass(key: string): boolean {
    const { stops } = this;
    this.odometer.note(key);
    for (const follower of this.followers) if (this.stops === stops && !this.deaf) follower.note(key);
    return this.stops !== stops || this.deaf;
  }

  private reach(point: Point, frame: Frame): void {
    if (this.deaf) return;
    if (point.kind === "exit") {
      if (!this.pass(point.key) && this.step?.leaves(frame)) this.widenStep();
      return;
    }
    this.point = point;
    const cause = this.test(this.breakpoints.atLine(point.path, point.line), frame, "breakpoint");
    if (!this.pass(point.key)) {
      const { step, trip } = this;
      if (trip instanceof Scouting && trip.needs(point, this.odometer.turn))
        trip.noteLine(frame, this.odometer.position);
      if (step?.reason === "entry" && step.needs(point)) this.stop({ reason: "entry" });
      else if (cause) this.offer(cause);
      else if (!this.muted && step?.needs(point) && step.endsAt(frame)) this.stop({ reason: step.reason });
    }
    this.point = undefined;
  }

  private hear(id: string, happening: Happening): void {
    if (this.deaf) return;
    const { runtime } = this.session;
    const cause = this.test(this.breakpoints.onData(id), undefined, "data breakpoint");
    if (this.pass(id) || !cause) return;
    this.offer({ text: this.host.run(() => describeHappening(runtime, happening)), ...cause });
  }

  private fail(error: Value | Error): void {
    if (this.deaf || this.pass(ERROR)) return;
    const { runtime } = this.session;
    const { fiber } = runtime.vm.runner;
    if (this.breakpoints.onErrors && (!this.muted || this.seeksHits))
      this.offer(this.host.run(() => errorCause(runtime, error)));
    if (this.step?.fails(fiber)) this.widenStep();
  }

  /** The cause, if any of these breakpoints would stop the run. */
  private test(all: readonly Breakpoint[], at: Frame | undefined, reason: Cause["reason"]): Cause | undefined {
    if (all.length === 0) return undefined;
    const { session, host, editor } = this;
    const log = this.muted ? undefined : (line: string) => editor.log(line);
    const frame = (): Frame | undefined => at ?? this.tracer.materialise();
    const cause = hit(this.heeded(all), { runtime: session.runtime, host, frame, log });
    return cause && { reason, ...cause };
  }

  private offer(cause: Cause): void {
    const { trip } = this;
    if (!this.muted) this.stop(cause);
    else if (trip instanceof Scouting && !trip.lookout) trip.noteHit({ position: this.odometer.position, cause });
  }

  private widenStep(): void {
    this.odometer.endLeg();
    this.arm();
  }

  private stopAtRest(cause: Cause): void {
    this.odometer.note(REST);
    this.stop(cause);
  }

  private stop(cause: Cause): void {
    if (this.muted) this.history.arrive();
    this.changes.dropFuture();
    this.step = this.trip = undefined;
    this.followers = [];
    this.stops++;
    this.odometer.endLeg();
    this.tracer.materialise();
    this.host.run(() => this.session.emit("held"));
    this.isStopped = true;
    this.editor.stopped(cause);
    this.host.tidy();
    this.isStopped = false;
    if (!this.session.abandoned) this.arm();
  }

  private redo(change: () => void, altered: boolean): void {
    this.tracer.materialise();
    this.host.run(change, true);
    if (altered) this.settleChange();
    this.host.tidy();
  }

  private settleChange(): void {
    this.host.keepTables();
    this.world?.tracer.recompile();
  }

  private setOut(trip: Trip): void {
    this.trip = trip;
    this.history.search(this.history.tick);
  }

  private arrive(trip: Exclude<Trip, "entry">): void {
    if (!(trip instanceof Scouting)) this.stop(trip.cause);
    else if (this.fingerprint() !== trip.fingerprint) this.stop({ reason: "pause", text: DIVERGED });
    else {
      const { fiber } = this.session.runtime.vm.runner;
      this.setOut(trip.destination(this.tracer.reachOf(fiber).frames) ?? "entry");
    }
  }

  private giveUpTrip(): void {
    this.stopAtRest({ reason: "pause", text: DIVERGED });
  }

  private lookout(): Lookout {
    const { fiber } = this.session.runtime.vm.runner;
    const { frames, codes } = this.tracer.reachOf(fiber);
    const cameFromOutside = frames.length === 0 || (frames.length === 1 && this.point?.first === true);
    return {
      codes,
      // Only a task that has waited can have begun in an earlier turn.
      codesFrom: fiber?.task ? 0 : this.odometer.turn,
      allFrom: cameFromOutside ? this.lastBusyTurn : Infinity,
    };
  }

  private fingerprint(): string {
    const frame = this.tracer.materialise();
    return this.host.run(() => fingerprintOf(this.session.runtime, frame));
  }
}
