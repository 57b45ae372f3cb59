import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { type IncomingMessage, type RequestOptions, request } from "node:http";
import fc from "fast-check";
import { expect, it } from "vitest";
import { WebSocket } from "ws";
import { TempProject } from "../support/command.js";
import { view } from "./viewed.js";

async function get({ hostname, port }: URL, path: string, options: RequestOptions = {}): Promise<IncomingMessage> {
  const [response] = await once(request({ hostname, port, path, agent: false, ...options }).end(), "response");
  return response.resume();
}

it("prints a loopback address, with a new token for each run", async () => {
  const [first, second] = (await Promise.all([view(""), view("")])).map(({ address }) => address);
  expect(first.hostname).toBe("127.0.0.1");
  expect(first.search).toMatch(/^\?token=[\da-f]{32}$/);
  expect(first.search).not.toBe(second.search);
});

it("serves the page under a strict policy, and only to its own host and origin", async () => {
  const { address } = await view("");
  const { statusCode, headers } = await get(address, "/");
  expect(statusCode).toBe(200);
  expect(headers["content-security-policy"]).toMatch(/default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
  const status = async (path: string, options?: RequestOptions) => (await get(address, path, options)).statusCode;
  expect(await status("/", { headers: { host: `localhost:${address.port}` } })).toBe(200);
  expect(await status("/", { headers: { host: `game.example:${address.port}` } })).toBe(403);
  expect(await status(`/check${address.search}`, { headers: { origin: "http://game.example" } })).toBe(403);
  expect(await status("/", { method: "POST" })).toBe(405);
  for (const path of ["/main.lua", "/../package.json", "/%", "//", "/constructor"])
    expect(await status(path)).toBe(404);
});

it("lets no socket in without the token, or from another page", async () => {
  const { address } = await view("");
  const refusal = async (query: string, options = {}): Promise<string> =>
    (await once(new WebSocket(`ws://${address.host}/world${query}`, options), "error"))[0].message;
  expect(await refusal("")).toContain("401");
  expect(await refusal(`?token=${"0".repeat(32)}`)).toContain("401");
  expect(await refusal(`?token=${"%C3%A9".repeat(32)}`)).toContain("401");
  expect(await refusal(address.search, { origin: "http://game.example" })).toContain("403");
  expect(await refusal(address.search, { origin: "null" })).toContain("403");
  expect(await refusal(address.search, { headers: { host: "game.example" } })).toContain("403");
});

it("serves the project's images and meshes and nothing else", async () => {
  const outside = new TempProject({ "photo.png": "private" });
  const files = ["art/a b.PNG", "art/ship.obj", "saves/one.json", ".hidden/a.png", ".a.png", "dir.png/x", "page.svg"];
  const { address, project } = await view({ "main.lua": "", ...Object.fromEntries(files.map((name) => [name, "x"])) });
  symlinkSync(outside.path("photo.png"), project.path("link.png"));
  symlinkSync(outside.folder, project.path("linked"));
  symlinkSync(project.path("main.lua"), project.path("script.png"));
  symlinkSync(project.path(".a.png"), project.path("shown.png"));
  const asset = (path: string, token = address.search) =>
    get(address, `/asset${token}&path=${encodeURIComponent(path)}`);
  expect((await asset("art/a b.PNG")).headers["content-type"]).toBe("image/png");
  expect((await asset("art/../art/ship.obj")).statusCode).toBe(200);
  expect((await asset("art/ship.obj", "?token=")).statusCode).toBe(401);
  const up = `../${outside.folder.split(/[\\/]/).at(-1)}/photo.png`;
  for (const path of [
    ...["main.lua", "saves/one.json", ".hidden/a.png", ".a.png", "dir.png", "page.svg", "", "main.lua\0.png"],
    ...[
      "link.png",
      "linked/photo.png",
      "script.png",
      "shown.png",
      up,
      up.replaceAll("/", "\\"),
      outside.path("photo.png"),
    ],
  ]) {
    expect([path, (await asset(path)).statusCode]).toEqual([path, 404]);
  }
});

it("outlives malformed and oversized messages", async () => {
  const { connect, command } = await view("spawnEntity({ health = {}, render = {}, collision = {} })");
  const tab = await connect();
  const name = fc.constantFrom(
    "health",
    "render",
    "collision",
    "transform",
    "max",
    "mesh",
    "color",
    "scale",
    "__proto__",
  );
  const value = fc.oneof(name, fc.integer({ min: -1, max: 3 }), fc.boolean(), fc.jsonValue());
  const type = fc.constantFrom("focus", "key", "click", "speed", "edit", "assetFault", "constructor");
  const anyShape = fc.record({ type, key: value, down: value, entity: value, point: value, speed: value, path: value });
  const text = fc.oneof(
    fc.string(),
    fc.constantFrom("{}", "nil", "{[{}] = 1}", "getEntity(-1.5)", "vec3(1e999, 0, 0)"),
  );
  const axis = fc.constantFrom(undefined, 0, 2, 3);
  const edit = fc.record({ type: fc.constant("edit"), entity: fc.nat(2), component: name, field: name, axis, text });
  for (const message of fc.sample(fc.oneof(anyShape, edit, fc.jsonValue()), { seed: 7, numRuns: 800 })) {
    tab.socket.send(JSON.stringify(message));
  }
  for (const junk of ["", "{", "[".repeat(100_000), Buffer.from([0, 255])]) tab.socket.send(junk);
  tab.socket.send("x".repeat(300_000));
  expect((await once(tab.socket, "close"))[0]).toBe(1009);
  await (await connect()).ticks(3);
  expect(await command.stop()).toMatchObject({ status: 0, stderr: expect.not.stringContaining("internal") });
});

it("sends nothing more to a tab that has fallen behind, and runs on", async () => {
  const { connect } = await view("");
  const stuck = await connect();
  stuck.keepsUp = false;
  await (await connect()).ticks(20);
  expect(stuck.updates).toBe(1);
});

it("queues nothing for a tab that asks without reading", async () => {
  const { connect } = await view("for i = 1, 25000 do spawnEntity({ render = {} }) end");
  const [deaf, other] = [await connect(), await connect()];
  deaf.keepsUp = false;
  deaf.socket.pause();
  const requests = 60;
  for (let left = requests; left > 0; left--) {
    deaf.send({ type: "ready" });
    await other.ticks(1);
  }
  other.send({ type: "pause", paused: true });
  deaf.send({ type: "ready" });
  deaf.socket.resume();
  await deaf.until(({ status }) => status.paused);
  // The system's own buffers hold a few of these megabytes.
  expect(deaf.updates).toBeLessThan(requests / 2);
});

it("says so when the port is taken", async () => {
  const { address, project } = await view("print('ran')");
  const { status, stdout, stderr } = await project.run(["main.lua", "--view", "--no-open", "--port", address.port]);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(`cannot listen on port ${address.port}: it is in use`);
});

it.runIf(process.platform === "linux")("runs quietly where there is no browser to open", async () => {
  const env = { DISPLAY: "", WAYLAND_DISPLAY: "", BROWSER: "", WSL_DISTRO_NAME: "" };
  const { status, stderr } = await new TempProject({ "main.lua": "" }).run(["main.lua", "--view", "--ticks", "2"], {
    env,
  });
  expect(status).toBe(0);
  expect(stderr).toMatch(/^ecs-run: the viewer is at \S+\n$/);
});
