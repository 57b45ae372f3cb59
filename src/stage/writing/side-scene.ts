// The parts of a scene besides its meshes. A component that the game has not used is not even looked for.
import { cssOf } from "../../components/color.js";
import { Pose, Transform } from "../../components/index.js";
import { NO_SLOT } from "../../core/entities/entity-table.js";
import type { ComponentType } from "../../core/schema/component.js";
import type { View } from "../../core/schema/infer.js";
import { ACTIVE } from "../../core/storage/masks.js";
import type { Vec3 } from "../../core/values/vec3.js";
import { clipped } from "../../core/words.js";
import type { World } from "../../core/world.js";
import type { Display } from "../../play/display.js";
import { Animation, Label, Light, Sound, Ui } from "../../play/index.js";
import type { Box, Lamp, Noise, Scene, Triple } from "../picture.js";

/** Past these a page would crawl. */
const MOST = { ui: 2000, label: 1000, light: 1000, sound: 256, animation: 2000 } as const;
const LONGEST_TEXT = 20_000;
const LONGEST_PATH = 1000;

type SideScene = Omit<Scene, "batches" | "palette" | "contacts" | "followed" | "pointerRead">;

const triple = ({ x, y, z }: Vec3): Triple => [x, y, z];

export function sideScene(world: World, display: Display): SideScene {
  const { options, placed, fov, orthographic } = display.camera.state;
  const { background, sounds } = display;
  const transforms = world.stores.get(Transform);
  const poseOf = (slot: number): Pose => new Pose().resolve(transforms, slot);
  const each = <Type extends ComponentType, Item>(type: Type, make: (view: View<Type>, slot: number) => Item | false) =>
    collect(world, display, type, make);
  return {
    camera: {
      ...options,
      placed: placed && { position: triple(placed.position), target: triple(placed.target) },
      fov,
      orthographic,
    },
    background: background === undefined ? "" : cssOf(background),
    lights: each(Light, ({ entity, kind, color, intensity, range }, slot): Lamp => {
      const pose = poseOf(slot);
      const { qx, qy, qz, qw } = pose;
      const forward: Triple = [2 * (qx * qz + qw * qy), 2 * (qy * qz - qw * qx), 1 - 2 * (qx * qx + qy * qy)];
      return { entity, kind, color: cssOf(color), intensity, range, position: triple(pose.position), forward };
    }),
    clips: each(Animation, ({ entity, clip, speed, loop }) => ({ entity, name: clipped(clip, 200), speed, loop })),
    hud: Array.from(display.hud, ([name, text]) => [clipped(name, 100), clipped(text, 1000)]),
    boxes: boxesOf(world, display),
    labels: each(Label, ({ entity, text, color, offset }, slot) => {
      const position = triple(poseOf(slot).position.plus(offset));
      return text !== "" && { entity, text: clipped(text, 1000), color: cssOf(color), position };
    }),
    played: sounds.recent.map(({ serial, file, at, volume, pitch }) => {
      return { id: serial, restarts: 0, file, at: at && triple(at), volume, pitch, loop: false };
    }),
    sounds: each(Sound, ({ entity, file, volume, loop, playing }, slot): Noise | false => {
      const at = transforms.has(slot) ? triple(poseOf(slot).position) : undefined;
      const restarts = sounds.restarts.get(entity) ?? 0;
      return playing && file !== "" && { id: entity, restarts, file, at, volume, pitch: 1, loop };
    }),
  };
}

/** What `make` gives for each enabled entity that has the built-in `type`. */
function collect<Type extends ComponentType, Item>(
  world: World,
  display: Display,
  type: Type,
  make: (view: View<Type>, slot: number) => Item | false,
): Item[] {
  const store = world.stores.holding(type);
  const items: Item[] = [];
  for (const slot of store?.slots() ?? []) {
    const item = world.masks.is(slot, ACTIVE) && make(store?.view(slot) as View<Type>, slot);
    if (item !== false && !hasRoom(display, type, items.push(item))) return items.slice(0, -1);
  }
  return items;
}

function hasRoom(display: Display, { name }: ComponentType, count: number): boolean {
  const most = MOST[name as keyof typeof MOST];
  if (count > most) display.warnOnce(`a page takes ${most} entities with '${name}' at once; the rest are left out`);
  return count <= most;
}

function boxesOf(world: World, display: Display): Box[] {
  const store = world.stores.holding(Ui);
  if (!store) return [];
  const { hierarchy, masks, table } = world;
  const boxes: Box[] = [];
  const add = (slot: number, parent: number): void => {
    const ui = store.has(slot) ? (store.view(slot) as View<typeof Ui>) : undefined;
    if (ui?.visible === false || !masks.is(slot, ACTIVE) || !hasRoom(display, Ui, boxes.length + 1)) return;
    if (ui) boxes.push(boxOf(ui, parent));
    for (const child of hierarchy.childrenOf(slot)) add(child, ui?.entity ?? parent);
  };
  const isOutermost = (slot: number): boolean => {
    for (let at = hierarchy.parentOf(slot); at !== NO_SLOT; at = hierarchy.parentOf(at))
      if (store.has(at)) return false;
    return true;
  };
  // The younger lies on top.
  const outermost = store.slots().filter(isOutermost);
  for (const slot of outermost.sort((a, b) => table.ids[a] - table.ids[b])) add(slot, 0);
  return boxes;
}

function boxOf(ui: View<typeof Ui>, parent: number): Box {
  const { entity, textSize, width, height, anchor, offset, layout, gap, padding, fill, button } = ui;
  return {
    ...{ entity, parent, textSize, width, height, anchor, layout, gap, padding, fill, button },
    text: clipped(ui.text, LONGEST_TEXT),
    image: clipped(ui.image, LONGEST_PATH),
    color: cssOf(ui.color),
    background: cssOf(ui.background),
    offset: [offset.x, offset.y],
  };
}
