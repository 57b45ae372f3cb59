import { defineComponent } from "ecs-run";
import { strictEngine } from "./support/engine.js";
import { job, liveBytes, report } from "./support/measure.js";

const { size } = job;
const { world } = await strictEngine({});

/** Each returns the checksum as a function, which keeps the data alive until it has been measured. */
const FILLERS: Record<string, () => () => number> = {
  world() {
    const Place = defineComponent("place", { fields: { x: 0, y: 0, z: 0 } });
    const Motion = defineComponent("motion", { fields: { x: 0, y: 0, z: 0 } });
    const query = world.query([Place, Motion]);
    for (let i = 0; i < size; i++) world.spawn(Place.with({ x: i, y: i, z: i }), Motion.with({ x: i, y: i, z: i }));
    return () => {
      let sum = 0;
      query.eachRange((start, end, ...components) => {
        for (const { x, y, z } of components) for (let i = start; i < end; i++) sum += x[i] + y[i] + z[i];
      });
      return sum;
    };
  },
  arrays() {
    const columns = Array.from({ length: 6 }, () => new Float64Array(size).map((_, i) => i));
    return () => columns.reduce((sum, column) => column.reduce((part, value) => part + value, sum), 0);
  },
};

const before = liveBytes();
const checksum = FILLERS[job.variant as string]();
// A first loop makes the query's list, which then counts too.
checksum();
const cost = (liveBytes() - before) / size;
report({ figures: { cost }, checksum: checksum() });
