import { createEngine, Render, Transform, Vec3 } from "ecs-run";
import source from "./game.lua?raw";

const PIXELS_PER_METRE = 40;

const canvas = document.querySelector("canvas");
const context = canvas.getContext("2d");
const output = document.querySelector("#output");

const engine = await createEngine({
  edition: 2,
  source,
  file: "game.lua",
  onPrint: (line) => output.append(`${line}\n`),
  onError: (error) => output.append(`${error.message}\n`),
});

const visible = engine.world.query([Transform, Render]);

function draw() {
  context.reset();
  // Metres, with the origin at the middle of the bottom edge and Y up.
  context.setTransform(PIXELS_PER_METRE, 0, 0, -PIXELS_PER_METRE, canvas.width / 2, canvas.height);
  visible.each((_entity, transform, render) => {
    context.fillStyle = render.color;
    context.beginPath();
    context.arc(transform.x, transform.y, transform.scale.x / 2, 0, 2 * Math.PI);
    context.fill();
  });
}

let before = performance.now();

function frame() {
  const now = performance.now();
  // After a pause, as in a hidden tab, the game goes on from where it was.
  engine.advance(Math.min((now - before) / 1000, 0.1));
  before = now;
  draw();
  requestAnimationFrame(frame);
}

canvas.addEventListener("click", ({ offsetX, offsetY }) => {
  const metres = canvas.width / canvas.clientWidth / PIXELS_PER_METRE;
  const point = new Vec3((offsetX - canvas.clientWidth / 2) * metres, (canvas.clientHeight - offsetY) * metres, 0);
  engine.input.click(undefined, point);
});

frame();
