// A body that slides over flush static cubes catches on their hidden sides. Rapier knows hidden faces only of voxels.
// So such a tile gets a pad: one voxel of its own size and surface, told which of its faces are covered. The pad does
// the pushing, and is unknown to all else; the tile's own collider stays for touches, searches and characters.
import type { Collider, World } from "@dimforge/rapier3d-deterministic-compat";
import { Vec3 } from "../../core/values/vec3.js";
import type { ColliderSettings, Placement } from "../backend.js";
import { sameRotation } from "../bounds.js";
import { placedFrom, placedIn, pointFrom, turnedBy } from "../frames.js";
import { type Box, BoxIndex } from "./boxes.js";
import type { Colliders } from "./colliders.js";
import { layersAgree } from "./layers.js";
import { type ColliderRecord, placementOf, type Rapier } from "./records.js";
import { continues, FLUSH, type Piece, piecesOf } from "./seams.js";

const ONE_VOXEL = new Int32Array(3);
const UNIT_AXES = [new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1)];

/** Its bounds are in the world, with room for what is flush with it. */
interface Tile extends Box {
  readonly record: ColliderRecord;
  readonly frame: Placement;
  readonly half: readonly number[];
  /** Its pads' pieces, as text. */
  layout: string;
}

export class Tiles {
  anyPadded = false;
  private readonly tiles = new Map<ColliderRecord, Tile>();
  private readonly index = new BoxIndex<Tile>();
  private readonly changed = new Set<ColliderRecord>();
  /** One of each mix of layers that a dynamic collider has had. With none, there is nothing to catch on a seam. */
  private readonly movers = new Map<string, ColliderSettings>();
  /** Those with a neighbour on other layers, which may not stop the same bodies. */
  private readonly mixed = new Set<Tile>();
  private readonly doubtful = new Set<Tile>();
  /** Stands in for the neighbour, when a pad is told of one. */
  private neighbour: Collider | undefined = undefined;

  constructor(
    private readonly rapier: Rapier,
    private readonly world: World,
    private readonly colliders: Colliders,
  ) {}

  /** It is new or gone, or something about it or its body has changed. */
  note(record: ColliderRecord): void {
    if (isTile(record) || this.tiles.has(record)) this.changed.add(record);
    else this.changed.delete(record);
    const { owner, settings } = record;
    if (owner.settings.type !== "dynamic" || settings.sensor || this.movers.has(layersOf(settings))) return;
    this.movers.set(layersOf(settings), settings);
    for (const tile of this.mixed) this.doubtful.add(tile);
  }

  /** Before a step. */
  mend(): void {
    const { changed, doubtful, index } = this;
    if (this.movers.size === 0 || (changed.size === 0 && doubtful.size === 0)) return;
    const wasEmpty = this.tiles.size === 0;
    for (const record of changed) {
      const old = this.tiles.get(record);
      if (old) this.forget(old);
      if (!isTile(record)) continue;
      const tile = tileOf(record);
      this.tiles.set(record, tile);
      index.add(tile);
      for (const near of wasEmpty ? [tile] : index.overlapping(tile)) doubtful.add(near);
    }
    for (const tile of doubtful) this.pad(tile, this.piecesOf(tile));
    changed.clear();
    doubtful.clear();
  }

  private forget(tile: Tile): void {
    this.pad(tile, []);
    for (const near of this.index.overlapping(tile)) this.doubtful.add(near);
    for (const holder of [this.index, this.mixed, this.doubtful]) holder.delete(tile);
    this.tiles.delete(tile.record);
  }

  /** None if it has no seam, or if nothing of it shows. */
  private piecesOf(tile: Tile): Piece[] {
    const { settings } = tile.record;
    const others: Box[] = [];
    for (const near of this.index.overlapping(tile)) {
      const box = near === tile ? undefined : boxIn(tile.frame, near);
      if (!box || !continues(tile.half, box)) continue;
      const theirs = near.record.settings;
      if (theirs.layer !== settings.layer || theirs.collidesWith !== settings.collidesWith) {
        this.mixed.add(tile);
        if ([...this.movers.values()].some((one) => layersAgree(one, settings) && !layersAgree(one, theirs))) continue;
      }
      others.push(box);
    }
    return others.length === 0 ? [] : piecesOf(tile.half, others).filter(({ hidden }) => hidden.includes(false));
  }

  private pad(tile: Tile, pieces: readonly Piece[]): void {
    const layout = pieces.map(({ low, high, hidden }) => `${low} ${high} ${hidden.map(Number)}`).join();
    if (layout === tile.layout) return;
    this.anyPadded = true;
    tile.layout = layout;
    const { rapier, colliders } = this;
    const { record } = tile;
    colliders.removePads(record);
    for (const { low, high, hidden } of pieces) {
      const size = new Vec3(high[0] - low[0], high[1] - low[1], high[2] - low[2]);
      const corner = pointFrom(record.settings.offset, new Vec3(...low));
      const pad = colliders.addPad(record, new rapier.Voxels(ONE_VOXEL, size), corner);
      this.neighbour ??= this.world.createCollider(rapier.ColliderDesc.voxels(ONE_VOXEL, size).setEnabled(false));
      for (const [face, covered] of hidden.entries()) {
        const { x, y, z } = UNIT_AXES[face >> 1].times(face & 1 ? 1 : -1);
        if (covered) pad.combineVoxelStates(this.neighbour, x, y, z);
      }
    }
  }
}

function isTile({ removed, owner, settings }: ColliderRecord): boolean {
  return !removed && owner.settings.type === "static" && settings.shape === "cube" && !settings.sensor;
}

function layersOf({ layer, collidesWith }: ColliderSettings): string {
  return collidesWith === undefined && layer === "default" ? "" : JSON.stringify([layer, collidesWith]);
}

function tileOf(record: ColliderRecord): Tile {
  const { offset, scale } = record.settings;
  const frame = placedFrom(placementOf(record.owner.body), offset);
  const half = [scale.x, scale.y, scale.z].map((size) => Math.abs(size) / 2);
  return { record, frame, half, layout: "", ...boundsOf(frame, half, FLUSH) };
}

/** Nothing unless its faces are parallel to those of `frame`. */
function boxIn(frame: Placement, tile: Tile): Box | undefined {
  const place = placedIn(frame, tile.frame);
  const square = (axis: Vec3): boolean => {
    const { x, y, z } = turnedBy(place, axis);
    return Math.abs(x) + Math.abs(y) + Math.abs(z) < 1.001;
  };
  return sameRotation(frame, tile.frame) || UNIT_AXES.every(square) ? boundsOf(place, tile.half, 0) : undefined;
}

function boundsOf(frame: Placement, half: readonly number[], margin: number): Box {
  const reach = [margin, margin, margin];
  for (let axis = 0; axis < 3; axis++) {
    const { x, y, z } = frame.qw === 1 ? UNIT_AXES[axis] : turnedBy(frame, UNIT_AXES[axis]);
    reach[0] += Math.abs(x) * half[axis];
    reach[1] += Math.abs(y) * half[axis];
    reach[2] += Math.abs(z) * half[axis];
  }
  const { x, y, z } = frame;
  return { low: [x - reach[0], y - reach[1], z - reach[2]], high: [x + reach[0], y + reach[1], z + reach[2]] };
}
