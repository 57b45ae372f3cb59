import { Box3, Vector3 } from "three";

/** How many times further out than nine in ten of the others a thing must be to count as a stray. */
const STRAY = 4;

/** The part of the world worth a look. It leaves out strays, what has fallen off, and the far parts of a vast floor. */
export function areaOfInterest(boxes: readonly Box3[]): Box3 {
  const size = new Vector3();
  const isFloor = (box: Box3): boolean => Math.min(box.getSize(size).x, size.z) > 6 * size.y + 2;
  const finite = boxes.filter((box) => Number.isFinite(box.getSize(size).lengthSq()));
  const floors = unionOf(finite.filter(isFloor));
  const things = finite.filter((box) => !isFloor(box));
  const standing = things.filter((box) => floors.isEmpty() || box.max.y > floors.min.y - 1);
  const area = unionOf(withoutStrays(standing));
  if (area.isEmpty()) return floors;
  const reach = area.getSize(size).length();
  const near = area.clone().expandByVector(size.set(reach / 4 + 1.5, reach + 20, reach / 4 + 1.5));
  return area.union(floors.intersect(near)).expandByScalar(0.5);
}

function withoutStrays(boxes: readonly Box3[]): readonly Box3[] {
  if (boxes.length < 5) return boxes;
  const centres = boxes.map((box) => box.getCenter(new Vector3()));
  const median = (axis: number): number =>
    quantile(
      centres.map((centre) => centre.getComponent(axis)),
      0.5,
    );
  const middle = new Vector3(median(0), median(1), median(2));
  const distances = centres.map((centre) => centre.distanceTo(middle));
  const limit = quantile(distances, 0.9) * STRAY + 10;
  return boxes.filter((_, index) => distances[index] <= limit);
}

function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor((values.length - 1) * share)];
}

function unionOf(boxes: readonly Box3[]): Box3 {
  return boxes.reduce((all, box) => all.union(box), new Box3());
}
