import { EcsError, messageOf, orElse } from "../core/errors.js";
import { TICK_RATE } from "../core/timers.js";
import { formatError } from "../engine/output.js";
import { type PackedGame, PackedProject } from "../engine/packed-game.js";
import { prepare } from "../engine/recording/actions.js";
import { observedSlots } from "../engine/recording/slots.js";
import { Runtime } from "../engine/runtime.js";
import type { ScriptError } from "../lua/errors/script-error.js";
import type { PhysicsBackend } from "../physics/backend.js";
import { byId } from "../stage/dom.js";
import { missingClip } from "../stage/faults.js";
import type { Gesture } from "../stage/picture.js";
import { Stage } from "../stage/stage.js";
import { actionOf } from "../stage/writing/gestures.js";
import { SceneWriter } from "../stage/writing/scene-writer.js";
import { browserSlots } from "./browser-slots.js";
import { hideNotice, offerFile, showNotice } from "./notice.js";
import { Tape } from "./tape.js";

/** A world that falls further behind the clock than this slows down instead of catching up. */
const LONGEST_LAG_MS = 250;
/** The longest that ticks keep a frame waiting. */
const SLICE_MS = 40;
const MOST_ERRORS = 20;

/** A built game: its world, the loop that ticks it, and the stage that shows it. */
export class Game {
  private readonly runtime: Runtime;
  private readonly project: PackedProject;
  private readonly tape: Tape;
  private readonly stage: Stage;
  private readonly scenes = new SceneWriter();
  private readonly urls = new Map<string, string>();
  /** The places of those that were shown, each of which is shown once. */
  private readonly errors = new Set<string>();
  /** The part of a tick that the clock is ahead of the world. */
  private owed = 0;
  private lastFrameAt: number | undefined;
  private touched = true;

  constructor(
    private readonly packed: PackedGame,
    private readonly assets: ReadonlyMap<string, Uint8Array<ArrayBuffer>>,
    physics: () => PhysicsBackend,
  ) {
    const { settings, script, title } = packed;
    this.tape = new Tape({ seed: 1, tickRate: TICK_RATE.usual, ...settings, args: [] });
    this.project = new PackedProject(packed, assets);
    this.project.onRead = (name, sha256) => this.tape.write({ type: "file", name, sha256 });
    const saves = observedSlots(browserSlots(title), (note) => this.tape.write(note));
    this.runtime = new Runtime(
      { ...settings, file: script, saves, onError: (error) => this.report(error) },
      { project: this.project, physics },
    );
    this.stage = new Stage(byId("stage"), {
      urlOf: (path) => this.urlOf(path),
      onFault: (path, clip) => console.warn(clip === undefined ? this.faultOf(path) : missingClip(path, clip)),
      send: (gesture) => this.act(gesture),
      progress: () => (this.isRunning ? this.owed : 1),
    });
    this.stage.playing = true;
    this.stage.surroundings.grid.visible = false;
  }

  start(): void {
    const { runtime } = this;
    const script = this.project.read(this.packed.script);
    runtime.definitions.loadAll();
    runtime.start(script);
    if (!this.stage.hasWebGl)
      showNotice("This browser has no WebGL, so the scene cannot be drawn", "", { Close: hideNotice });
    document.addEventListener("visibilitychange", () => {
      this.lastFrameAt = undefined;
    });
    requestAnimationFrame((now) => this.frame(now));
  }

  /** The run so far, for `ecs-run main.lua --replay`. */
  recording(): string {
    return this.tape.text(this.runtime.world);
  }

  private get isRunning(): boolean {
    const { stopped, world } = this.runtime;
    return !stopped && !world.paused && world.timeScale > 0 && !document.hidden;
  }

  private frame(now: number): void {
    const { runtime, stage } = this;
    const next = requestAnimationFrame((later) => this.frame(later));
    const elapsedMs = Math.min(now - (this.lastFrameAt ?? now), LONGEST_LAG_MS);
    this.lastFrameAt = now;
    if (this.isRunning) this.owed += (elapsedMs / 1000) * runtime.world.timeScale * runtime.world.tickRate;
    const deadline = performance.now() + SLICE_MS;
    for (let done = 0; this.owed >= 1 && this.isRunning && performance.now() < deadline; done++) {
      // What is drawn lies between the last two ticks.
      if (--this.owed < 1 && done > 0) this.show();
      this.tape.ticks++;
      runtime.step();
      this.touched = true;
    }
    this.owed %= 1;
    this.tape.closeIfFull(runtime.world);
    if (this.touched) this.show();
    stage.refresh();
    if (!byId("loading").hidden && stage.batches.loading === 0) {
      byId("loading").hidden = true;
      performance.mark("first frame");
    }
    if (!runtime.stopped) return;
    cancelAnimationFrame(next);
    stage.speakers.stopLoops();
    byId("loading").hidden = true;
    if (byId("notice").hidden) showNotice("The game has ended", "", { "Play again": () => location.reload() });
  }

  private show(): void {
    this.touched = false;
    this.stage.show({ ...this.scenes.write(this.runtime, false), time: this.runtime.world.time });
  }

  private act(gesture: Gesture): void {
    const { runtime } = this;
    let carryOut: () => void;
    try {
      const action = actionOf(runtime.world, gesture);
      // A key that is held repeats.
      if ("key" in action && runtime.input.down.has(action.key) === (action.type === "press")) return;
      carryOut = prepare(runtime, action);
      this.tape.write(action);
    } catch (error) {
      // Such as a key that has no name, or a button that went in this very frame.
      if (error instanceof EcsError) return;
      throw error;
    }
    carryOut();
    this.touched ||= gesture.type !== "point";
  }

  private report(error: ScriptError): void {
    const place = error.file === undefined ? error.message : `${error.file}:${error.line}`;
    if (this.errors.has(place) || this.errors.size >= MOST_ERRORS) return;
    this.errors.add(place);
    console.error(formatError(error));
    // The first is most often the cause of the others.
    if (!byId("notice").hidden) return;
    showNotice("This game has an error", formatError(error), {
      "Download the recording": () => offerFile("recording.jsonl", this.recording()),
      "Play on": hideNotice,
    });
  }

  /** A path that is not the game's gets an empty file, so that it makes no request. */
  private urlOf(path: string): string {
    const name = orElse(() => this.project.assetPath(path), undefined);
    if (name === undefined) return `data:,#${encodeURIComponent(path)}`;
    const blob = (): Blob => new Blob([this.assets.get(name) ?? ""], { type: this.packed.assets[name].type });
    if (!this.urls.has(name)) this.urls.set(name, URL.createObjectURL(blob()));
    return this.urls.get(name) as string;
  }

  private faultOf(path: string): string {
    try {
      this.project.assetPath(path);
      return `cannot use ${path}: it is damaged, or needs a file or a feature that this page lacks`;
    } catch (error) {
      return messageOf(error);
    }
  }
}
