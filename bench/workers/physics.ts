import { Collision, Transform } from "ecs-run";
import { BALLS, DIAMETER, FLOOR, FRICTION } from "./support/balls.js";
import { strictEngine } from "./support/engine.js";
import { job, measure } from "./support/measure.js";

const engine = await strictEngine({});
const { world } = engine;
world.spawn(
  Transform.with({ y: FLOOR.y, scale: [FLOOR.width, 1, FLOOR.width] }),
  Collision.with({ body: "static", bounciness: 1, friction: FRICTION }),
);
const ball = Collision.with({ mesh: "sphere", bounciness: 1, friction: FRICTION });
const balls = BALLS.map((place) => world.spawn(Transform.with({ ...place, scale: DIAMETER }), ball));

measure({
  operations: job.size,
  run: () => engine.step(),
  checksum: () => balls.reduce((sum, entity) => sum + world.get(entity, Transform).y, 0),
});
