// What the page and the server say to each other. Both ship together, so none of this is a stored format.
// The server sends one update and then waits for "ready", which is why a slow tab builds no queue.

import type { Gesture, Placement, Scene } from "../stage/picture.js";

/** What one tab is looking at. */
export interface Focus {
  /** 0 for none. */
  selected: number;
  search: string;
  firstRow: number;
  rowCount: number;
  expanded: number[];
  colliders: boolean;
  profile: boolean;
}

export const NO_FOCUS: Readonly<Focus> = Object.freeze({
  selected: 0,
  search: "",
  firstRow: 0,
  rowCount: 0,
  expanded: [],
  colliders: false,
  profile: false,
});

export const SPEEDS: readonly number[] = [0.1, 0.25, 0.5, 1, 2, 4, 8];
export const MOST_ROWS = 300;
export const LONGEST_REQUEST = 256 * 1024;
export const KEPT_LOG_LINES = 500;

export interface Edit {
  type: "edit";
  entity: number;
  component: string;
  field: string;
  /** For one part of a vector: 0, 1 or 2. */
  axis?: number;
  text: string;
}

export type Request =
  | { type: "ready" | "step" | "dismiss" }
  | ({ type: "focus" } & Focus)
  | Gesture
  | { type: "pause"; paused: boolean }
  | { type: "speed"; speed: number }
  | { type: "visit"; tick: number }
  | { type: "catchUp"; on: boolean }
  | { type: "assetFault"; path: string; clip?: string }
  | Edit;

export interface TimelineStatus {
  /** Since the script started: where the run is or is heading, and the furthest that it has been. */
  tick: number;
  furthest: number;
  /** From 0 to 1, while it replays. The rest of the update is then of a tick on the way. */
  progress: number | undefined;
  catchingUp: boolean;
  /** The switch, which only a watched run has. */
  catchUp: boolean | undefined;
  /** Why it cannot go back. */
  obstacle: string | undefined;
}

export interface Status {
  script: string;
  /** From ecs-run.json. */
  title?: string;
  /** Goes up when meshes and textures have changed. */
  assets: number;
  tick: number;
  time: number;
  entities: number;
  paused: boolean;
  speed: number;
  /** Game seconds for each real second, as they should be and, if the world cannot keep up, as they are. */
  pace: number;
  slowPace: number | undefined;
  /** Whether the script has set `world.paused`. */
  gamePaused: boolean;
  /** The script has quit, or the replay is over. */
  ended: boolean;
  /** A debugger has stopped it, so the server answers nothing for now. */
  held: boolean;
  mode: "live" | "recording" | "replay";
  timeline: TimelineStatus;
}

export interface TreeRow {
  entity: number;
  name: string | undefined;
  /** Its blueprint, or else what says most about it. */
  kind: string;
  depth: number;
  children: number;
  active: boolean;
}

export interface Tree {
  total: number;
  firstRow: number;
  rows: TreeRow[];
  /** -1 if the selection is not listed. */
  selectedRow: number;
}

export interface FieldReport {
  name: string;
  control: "text" | "number" | "vector" | "switch" | "choice" | "color" | "table" | "fixed";
  /** One text, or three for a vector. */
  texts: string[];
  /** The blueprint's value, where the field differs from it. */
  blueprint: string | undefined;
  choices: readonly string[] | undefined;
  doc: string | undefined;
  /** The last edit, if it was refused. */
  refused?: { message: string; text: string; axis: number | undefined };
}

export interface ComponentReport {
  name: string;
  /** Not in the entity's blueprint. */
  added: boolean;
  fields: FieldReport[];
}

/** The selected entity's links of one relation, in one direction. */
export interface LinksReport {
  relation: string;
  incoming: boolean;
  count: number;
  /** The oldest few, each with the entity at its other end. */
  links: { entity: number; label: string; fields: string }[];
}

export interface SignalReport {
  name: string;
  args: string;
  tick: number;
  count: number;
}

export interface Selection {
  entity: number;
  name: string | undefined;
  blueprint: string | undefined;
  active: boolean;
  /** The parent first. */
  ancestors: number[];
  placement: Placement | undefined;
  components: ComponentReport[];
  links: LinksReport[];
  signals: SignalReport[];
}

export interface LogLine {
  /** A line that repeats comes again with the same id and a higher count. */
  id: number;
  kind: "print" | "note" | "warning" | "error";
  text: string;
  tick: number;
  count: number;
  source?: string;
  traceback?: string;
}

export type TuningRow = [name: string, value: string, source: string];

export interface ProfileRow {
  name: string;
  place: string;
  calls: number;
  milliseconds: number;
  note: string;
}

export interface Update {
  status: Status;
  scene: Scene;
  tree: Tree;
  /** What the tab had selected. With no `selection`, that entity is gone. */
  selected: number;
  selection: Selection | undefined;
  /** Only what this tab has not seen. */
  log: LogLine[];
  profile: ProfileRow[] | undefined;
  tuning: TuningRow[];
}

/** The length of the JSON, the JSON, and from the next whole word on the instances, batch by batch. */
export function packUpdate(update: Update, instances: Int32Array): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(update));
  const start = instancesStart(json.length);
  const bytes = new Uint8Array(start + instances.byteLength);
  new DataView(bytes.buffer).setUint32(0, json.length, true);
  bytes.set(json, 4);
  new Int32Array(bytes.buffer, start).set(instances);
  return bytes;
}

export function unpackUpdate(buffer: ArrayBuffer): { update: Update; instances: Int32Array } {
  const length = new DataView(buffer).getUint32(0, true);
  const update: Update = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
  return { update, instances: new Int32Array(buffer, instancesStart(length)) };
}

function instancesStart(jsonLength: number): number {
  return 4 + Math.ceil(jsonLength / 4) * 4;
}
