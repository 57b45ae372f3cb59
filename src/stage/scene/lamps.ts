import { DirectionalLight, Group, PointLight, SpotLight, Vector3 } from "three";
import type { Lamp } from "../picture.js";
import { colorOf } from "./colors.js";
import { SUN, type Surroundings } from "./surroundings.js";

/** Each one is worked out for every pixel. */
const MOST_LIT = 16;
/** Lights come in groups of this many, since another count of them makes three.js compile every material anew. */
const GROUP = 2;

type Bulb = PointLight | SpotLight | DirectionalLight;

const MAKERS = {
  point: (): Bulb => new PointLight(),
  spot: (): Bulb => Object.assign(new SpotLight(), { angle: Math.PI / 6, penumbra: 0.4 }),
  directional: (): Bulb => new DirectionalLight(),
};

/** A game's `light` components: those nearest to what the camera looks at. */
export class Lamps extends Group {
  private readonly bulbs: Record<string, Bulb[]> = { point: [], spot: [], directional: [] };

  constructor(private readonly surroundings: Surroundings) {
    super();
  }

  show(lamps: readonly Lamp[], centre: Vector3): void {
    const sun = lamps.find(({ kind }) => kind === "directional");
    this.surroundings.setSun(sun);
    this.surroundings.setSky(lamps.filter(({ kind }) => kind === "ambient"));
    const gap = ({ kind, position, range }: Lamp): number =>
      kind === "directional" ? -1 : Math.max(centre.distanceTo(new Vector3().fromArray(position)) - range, 0);
    const others = lamps.filter((lamp) => lamp !== sun && lamp.kind !== "ambient");
    const lit = others.length > MOST_LIT ? others.sort((a, b) => gap(a) - gap(b)).slice(0, MOST_LIT) : others;
    for (const [kind, make] of Object.entries(MAKERS)) {
      const wanted = lit.filter((lamp) => lamp.kind === kind);
      const bulbs = this.bulbs[kind];
      while (bulbs.length < Math.ceil(wanted.length / GROUP) * GROUP) this.add(bulbs[bulbs.push(make()) - 1]);
      for (const [index, bulb] of bulbs.entries()) {
        if (index < wanted.length) set(bulb, wanted[index]);
        else bulb.intensity = 0;
      }
    }
  }
}

function set(bulb: Bulb, { color, intensity, range, position, forward }: Lamp): void {
  bulb.color.copy(colorOf(color));
  bulb.position.fromArray(position);
  bulb.intensity = SUN.intensity * intensity;
  if (!(bulb instanceof DirectionalLight)) {
    // As bright as the sun at half its range. To three.js, a distance of 0 is no limit.
    Object.assign(bulb, { decay: 1, distance: Math.max(range, 1e-6), intensity: (bulb.intensity * range) / 2 });
  }
  if (bulb instanceof PointLight) return;
  bulb.target.position.fromArray(forward).add(bulb.position);
  bulb.target.updateMatrixWorld();
}
