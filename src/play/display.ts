import { type Color, parseColor } from "../components/color.js";
import { defineContext } from "../core/context.js";
import { EcsError, messageOf } from "../core/errors.js";
import type { Vec3Like } from "../core/values/vec3.js";
import type { World } from "../core/world.js";
import { Camera } from "./camera.js";
import { type SoundOptions, Sounds } from "./sounds.js";

/** @internal */
export interface DisplayHost {
  warn(message: string): void;
  /** Throws if the project has no such file. */
  checkAsset(path: string): void;
}

const MOST_WARNINGS = 200;
const MOST_CHECKED_FILES = 10_000;

/** What a game wants shown and heard, besides its entities. A page reads it; without one it only keeps its state. */
export class Display {
  readonly camera: Camera;
  /** @internal */
  readonly hud = new Map<string, string>();
  /** @internal */
  readonly sounds = new Sounds();
  /** @internal Those that there has been a warning about. */
  readonly missingSounds = new Set<string>();
  /** @internal */
  host: DisplayHost = { warn: (message) => console.warn(message), checkAsset() {} };
  private backdrop: Color | undefined = undefined;
  private readonly warned = new Set<string>();
  private readonly checked = new Set<string>();

  /** @internal */
  constructor(private readonly world: World) {
    this.camera = new Camera(world);
  }

  /** Lua's `world.background`: the colour behind the scene, or `undefined` for the page's own. */
  get background(): Color | undefined {
    return this.backdrop;
  }

  set background(color: string | Vec3Like | undefined) {
    try {
      this.backdrop = color === undefined ? undefined : parseColor(color);
    } catch (error) {
      throw new EcsError(`world.background ${messageOf(error)}`);
    }
  }

  playSound(file: string, options: SoundOptions = {}): void {
    const play = this.sounds.prepare(file, options);
    this.expectSound(file);
    play();
  }

  /** @internal A missing sound is worth a warning in a run with no page too. */
  expectSound(file: string): void {
    if (this.checked.has(file) || this.checked.size >= MOST_CHECKED_FILES) return;
    this.checked.add(file);
    try {
      this.host.checkAsset(file);
    } catch (error) {
      this.missingSounds.add(file);
      this.warnOnce(messageOf(error));
    }
  }

  /** @internal With the line of script that is running. */
  warnOnce(message: string): void {
    const place = this.world.locate();
    const key = place === undefined ? message : `${place}: ${message}`;
    if (this.warned.has(key) || this.warned.size >= MOST_WARNINGS) return;
    this.warned.add(key);
    this.host.warn(key);
  }

  /** @internal Returns the way back to now. */
  checkpoint(): () => void {
    const { backdrop, camera, hud, world } = this;
    const [{ state }, { paused, timeScale }, lines] = [camera, world, [...hud]];
    return () => {
      this.backdrop = backdrop;
      camera.state = state;
      Object.assign(world, { paused, timeScale });
      hud.clear();
      for (const [name, line] of lines) hud.set(name, line);
    };
  }
}

const DISPLAY = defineContext<Display>("display");

/** @internal */
export function displayOf(world: World): Display {
  return world.context.tryGet(DISPLAY) ?? world.context.set(DISPLAY, new Display(world));
}
