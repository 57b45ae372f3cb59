import { describe, expect, it } from "vitest";
import { type QueryFilter, type SaveOptions, saveWorld, World, type WorldOptions } from "../../src/engine/core.js";
import { createEngine, type EngineOptions, Transform } from "../../src/engine/index.js";
import { holds, play } from "../support/script.js";

const nothing = (): undefined => undefined;
const backendWith = <Own>(own: Own) => ({
  physics: () => ({
    addBody: nothing,
    changeBody: nothing,
    removeBody: nothing,
    place: nothing,
    setMotion: nothing,
    applyForce: nothing,
    addCollider: nothing,
    changeCollider: nothing,
    removeCollider: nothing,
    step: () => false,
    raycast: nothing,
    dispose: nothing,
    ...own,
  }),
});

const BODY = "local e = spawnEntity({ collision = {} }) wait()\n";
const ROUND_TRIP = `${BODY}world:load(world:save()) wait()`;

describe("a backend's own member", () => {
  it.each([[new Set([0])], [[0]], [3], ["none"]])("called sleepers that holds %o is left alone", (sleepers) => {
    expect(holds(ROUND_TRIP, backendWith({ sleepers, resume: true })).warnings).toEqual([]);
  });

  it.each([
    ["a count", () => 3],
    ["nothing", nothing],
    ["a list of objects", () => [{ body: 0 }]],
    ["an error", (limit: { most: number }) => limit.most],
  ])("called sleepers that gives %s is one warning", (_, sleepers) => {
    const { warnings } = holds(`${ROUND_TRIP} world:load(world:save())`, backendWith({ sleepers }));
    expect(warnings).toEqual([expect.stringContaining("'sleepers' of the host's physics backend")]);
  });

  it.each([
    ["castRay", "raycast({ 0, 0, 0 }, { 1, 0, 0 }, 9, {})"],
    ["castShape", "shapecast({}, { 0, 0, 0 }, { 1, 0, 0 })"],
    ["overlap", "overlap({}, { 0, 0, 0 })"],
    ["restrain", "e.collision.linearDamping = 1"],
    ["applyTorque", "e.collision:applyTorque(1, 0, 0)"],
    ["spinFrom", "e.collision:applyImpulseAt({ 1, 0, 0 }, { 0, 1, 0 })"],
    ["moveCharacter", "e:add('character')"],
    ["setJoint", "e:add('joint')"],
  ])("called %s is not taken for the method", (name, use) => {
    const run = play(`${BODY}${use} wait() wait()`, backendWith({ [name]: new Map() }));
    expect([...run.messages(), ...run.warnings]).toEqual([expect.stringContaining(`lacks the method ${name}`)]);
  });
});

it("saves and resumes the sleepers of a backend that has both methods", () => {
  const resumed: unknown[] = [];
  holds(ROUND_TRIP, backendWith({ sleepers: () => [0], resume: (state: unknown) => resumed.push(state) }));
  expect(resumed).toEqual([{ asleep: [0], touching: [] }]);
});

describe("an instance with members of its own, as options", () => {
  it("starts an engine", async () => {
    class Host {
      readonly source = 'print(param("level", 1))';
      readonly physics = false;
      readonly edition = "deluxe";
      readonly params = { level: { easy: true } };
      readonly lines: string[] = [];
      set(): void {}
      onPrint(line: string): void {
        this.lines.push(line);
      }
    }
    const host = new Host();
    (await createEngine(host as unknown as EngineOptions)).dispose();
    expect(host.lines).toEqual(["1"]);
  });

  class Settings {
    readonly tickRate = 30;
    readonly with = [Transform];
    readonly components = [];
    readonly edition = 2024;
    readonly removed = 0;
    readonly onWarning = "ignore";
  }
  const settings: unknown = new Settings();

  it("makes a world", () => {
    expect(new World(settings as WorldOptions).tickRate).toBe(30);
  });

  it("filters a query", () => {
    const world = new World();
    world.spawn();
    const placed = world.spawn(Transform);
    expect(world.query([], settings as QueryFilter).toArray()).toEqual([placed]);
  });

  it("chooses what to save", () => {
    const world = new World();
    world.spawn(Transform);
    expect(saveWorld(world, settings as SaveOptions)).toBe(saveWorld(world, { components: [] }));
  });
});
