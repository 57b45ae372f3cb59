import type { WebSocket } from "ws";
import type { Entity } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import { clipped } from "../core/words.js";
import { profileOf } from "../engine/profile.js";
import { History } from "../node/history/history.js";
import type { Recorder } from "../node/recording/recorder.js";
import type { Session } from "../node/session.js";
import { SceneWriter } from "../stage/writing/scene-writer.js";
import { type Edit, packUpdate, type Request, type Status } from "./protocol.js";
import { Journal } from "./reports/journal.js";
import { profileRows } from "./reports/profile.js";
import { selectionOf } from "./reports/selection.js";
import { SignalLog } from "./reports/signal-log.js";
import { treeOf } from "./reports/tree.js";
import { tuningRows } from "./reports/tuning.js";
import { AssetStamps } from "./server/asset-stamps.js";
import { AssetWarnings } from "./server/assets.js";
import { ViewerServer } from "./server/http.js";
import { Pace } from "./server/pace.js";
import { Player } from "./server/player.js";
import { parseRequest } from "./server/requests.js";
import { Tab } from "./server/tab.js";
import { timelineOf, visit } from "./server/timeline.js";

/** How often a world that is not ticking is looked at, for what a reload or a task has changed. */
const STILL_MS = 250;
const ASSET_CHECK_MS = 700;
const SHORTEST_GAP_MS = 8;
/** After an update the tabs wait this many times its cost, so that they never take much of the world's time. */
const RESTING_FACTOR = 3;

export interface ViewerOptions {
  readonly recorder?: Recorder;
  readonly replaying?: boolean;
}

/** Shows a run to any number of tabs, and lets them play it. Make it before the run starts. */
export class Viewer {
  readonly server: ViewerServer;
  private readonly tabs = new Set<Tab>();
  private readonly history: History;
  private readonly player: Player;
  private readonly pace: Pace;
  private readonly journal: Journal;
  private readonly warnings: AssetWarnings;
  private readonly scenes = new SceneWriter();
  private readonly signalLogs = new Map<Entity, SignalLog>();
  private readonly stamps: AssetStamps;
  private planned: NodeJS.Timeout | undefined;
  private restingUntil = 0;
  private toldOfOverflow = false;
  private held = false;

  constructor(
    private readonly session: Session,
    { recorder, replaying = false }: ViewerOptions = {},
  ) {
    this.stamps = new AssetStamps(session.project);
    this.server = new ViewerServer(
      session.project,
      (socket) => this.admit(socket),
      (path) => this.stamps.note(path),
    );
    this.history = History.of(session);
    this.player = new Player(session, this.history, recorder, replaying);
    this.pace = new Pace(session);
    this.journal = new Journal(session);
    this.warnings = new AssetWarnings(session);
    const heartbeat = setInterval(() => this.planUpdates(), STILL_MS).unref();
    const assetCheck = session.options.watch
      ? setInterval(() => this.stamps.check(), ASSET_CHECK_MS).unref()
      : undefined;
    session.on("runtime", (runtime) => {
      profileOf(runtime);
      this.signalLogs.clear();
    });
    session.on("started", () => this.tapSelections());
    session.on("beforeTick", () => {
      for (const log of this.signalLogs.values()) log.refresh();
    });
    session.on("afterTick", () => this.planUpdates());
    session.on("held", () => {
      this.held = true;
      for (const tab of this.tabs) if (tab.hasRoom) this.update(tab);
      this.held = false;
    });
    session.on("ended", () => {
      clearInterval(heartbeat);
      clearInterval(assetCheck);
      clearTimeout(this.planned);
      for (const tab of this.tabs) this.update(tab);
      this.tabs.clear();
      this.server.close();
    });
  }

  get watched(): boolean {
    return this.tabs.size > 0;
  }

  private admit(socket: WebSocket): void {
    const tab = new Tab(socket);
    this.tabs.add(tab);
    socket.on("message", (message, binary) => {
      const request = binary || !this.tabs.has(tab) ? undefined : parseRequest(String(message));
      if (request) this.handle(tab, request);
    });
    // ws closes the socket after any error, such as a message that is too long.
    socket.on("error", () => {});
    socket.on("close", () => {
      if (!this.tabs.delete(tab)) return;
      this.player.letGo(tab);
      this.tapSelections();
    });
  }

  private handle(tab: Tab, request: Request): void {
    const { session, player } = this;
    switch (request.type) {
      case "ready":
        tab.ready = true;
        break;
      case "focus":
        tab.look(request);
        this.tapSelections();
        break;
      case "edit":
        this.edit(tab, request);
        break;
      case "dismiss":
        tab.refused = undefined;
        break;
      case "pause":
        session.paused = request.paused;
        if (!request.paused) player.takeOver();
        break;
      case "step":
        session.paused = true;
        player.takeOver();
        if (!this.history.journey) session.stepOnce();
        break;
      case "visit":
        visit(session, this.history, request.tick);
        break;
      case "catchUp":
        this.history.catchUp = request.on;
        break;
      case "speed":
        session.speed = request.speed;
        break;
      case "assetFault":
        this.warnings.report(request.path, tab.batches, request.clip);
        break;
      default:
        refusalOf(() => player.gesture(tab, request));
    }
    this.planUpdates();
  }

  private edit(tab: Tab, edit: Edit): void {
    const refusal = refusalOf(() => this.player.edit(edit));
    tab.refused = refusal === undefined ? undefined : { edit, message: clipped(refusal, 500) };
  }

  /** Keeps one log for each entity that some tab has selected. */
  private tapSelections(): void {
    const selected = new Set(Array.from(this.tabs, ({ focus }) => focus.selected));
    for (const [entity, log] of this.signalLogs)
      if (!selected.has(entity) && this.signalLogs.delete(entity)) log.close();
    for (const entity of selected) {
      const log = this.signalLogs.get(entity) ?? new SignalLog(this.session.runtime.world, entity);
      this.signalLogs.set(entity, log);
      log.refresh();
    }
  }

  private planUpdates(): void {
    if (this.planned || ![...this.tabs].some((tab) => tab.ready)) return;
    this.planned = setTimeout(
      () => {
        this.planned = undefined;
        const began = performance.now();
        for (const tab of this.tabs) if (tab.wantsUpdate) this.update(tab);
        const now = performance.now();
        this.restingUntil = now + Math.max((now - began) * RESTING_FACTOR, SHORTEST_GAP_MS);
      },
      Math.max(this.restingUntil - performance.now(), 0),
    );
  }

  private update(tab: Tab): void {
    const { runtime } = this.session;
    const { focus } = tab;
    if (runtime.vm.outOfMemory) return;
    const { scene, instances } = this.scenes.write(runtime, focus.colliders);
    if (this.scenes.overflowed && !this.toldOfOverflow) {
      this.toldOfOverflow = true;
      this.session.notice("warning: the world has more to draw than the viewer can show; the rest is left out");
    }
    const signals = this.signalLogs.get(focus.selected)?.report() ?? [];
    const update = {
      status: this.status(),
      scene,
      tree: treeOf(runtime.world, focus),
      selected: focus.selected,
      selection: tab.annotate(selectionOf(runtime, focus.selected, signals)),
      log: this.journal.since(tab.logRevision),
      profile: focus.profile ? profileRows(runtime) : undefined,
      tuning: tuningRows(runtime.tuning),
    };
    tab.logRevision = this.journal.revision;
    tab.batches = scene.batches;
    tab.send(packUpdate(update, instances));
  }

  private status(): Status {
    const { project, paused, speed, ending, runtime } = this.session;
    const { tick, time, count: entities } = runtime.world;
    this.pace.notice();
    const ended = ending !== undefined || (runtime.stopped && !this.session.abandoned);
    return {
      script: project.script ?? "",
      title: runtime.settings.title,
      assets: this.stamps.version,
      tick,
      time,
      entities,
      paused: paused || this.held,
      speed,
      pace: this.pace.wanted,
      slowPace: this.pace.reached,
      gamePaused: runtime.world.paused,
      ended,
      held: this.held,
      mode: this.player.mode,
      timeline: timelineOf(this.session, this.history),
    };
  }
}

/** Why the engine would not have it, or `undefined` if it was done. */
function refusalOf(attempt: () => void): string | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    if (error instanceof EcsError) return error.message;
    throw error;
  }
}
