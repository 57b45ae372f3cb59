import { describe, expect, it } from "vitest";
import { type AcceptedChange, faultsOf, faultsOfList } from "../../scripts/gate/compare.mjs";
import type { Outcome } from "../../scripts/gate/run.mjs";

const RELEASED: Outcome = { status: "0", stdout: "one\ntwo\n", stderr: "" };

const faultsWith = (today: Partial<Outcome>, pinned?: AcceptedChange["now"]): string =>
  faultsOf(RELEASED, { ...RELEASED, ...today }, pinned).join("\n");

describe("comparing a case", () => {
  it("passes the same outcome", () => {
    expect(faultsWith({})).toBe("");
  });

  it.each([
    ["status", { status: "1" }, "-0\n+1"],
    ["stdout", { stdout: "one\n2\n" }, "@@ -1,2 +1,2 @@\n one\n-two\n+2"],
    ["stderr", { stderr: "warning\n" }, "@@ -0,0 +1 @@\n+warning"],
  ])("shows a difference in %s", (output, today, diff) => {
    expect(faultsWith(today)).toContain(`${output} differs from the release (- release, + today):\n${diff}\n`);
  });

  it("fails a case that fails alike on both builds", () => {
    const broken = { ...RELEASED, status: "2" };
    expect(faultsOf(broken, broken)).toEqual([expect.stringContaining("status 2 on the release's own build")]);
  });
});

describe("an accepted change", () => {
  it.each([
    ["a short output", "three\n"],
    ["a long output", "three\n".repeat(500)],
  ])("of %s accepts the result that the failure printed, and no other", (_, stdout) => {
    const pinned = JSON.parse(faultsWith({ stdout }).split("accept it with now: ")[1]);
    expect(faultsWith({ stdout }, pinned)).toBe("");
    expect(faultsWith({ stdout: `${stdout}four\n` }, pinned)).toContain("both the release and the accepted change");
  });

  it("excuses no other output", () => {
    expect(faultsWith({ stdout: "three\n", stderr: "warning\n" }, { stdout: "three\n" })).toMatch(/^stderr differs/);
  });

  it("fails once the output is as in the release again", () => {
    expect(faultsWith({}, { stdout: "three\n" })).toMatch(/^stdout is as in the release again; remove it/);
  });

  const change: AcceptedChange = { release: "v1", case: "README.md:5", reason: "It was wrong.", now: { stdout: "" } };

  it("may be listed for a case that exists", () => {
    expect(faultsOfList([change], ["v1 README.md:5"])).toEqual([]);
  });

  it.each([
    ["names no case", [{ ...change, release: "v2" }]],
    ["is there twice", [change, change]],
    ["has no reason", [{ ...change, reason: " " }]],
    ["pins no output", [{ ...change, now: {} }]],
  ])("fails when it %s", (fault, changes) => {
    expect(faultsOfList(changes, ["v1 README.md:5"])).toEqual([expect.stringContaining(fault)]);
  });
});

describe("comparing final worlds", () => {
  const ENTITY = '{"entity":1,"components":{"health":{"max":20,"current":0}}}';
  const SAVE = `{"version":1,"tick":3,"data":{},"entities":[${ENTITY}]}`;
  const worldFaults = (save: string | undefined): string =>
    faultsOf({ ...RELEASED, save: SAVE }, { ...RELEASED, save }).join("\n");

  it.each([
    ["the keys of a newer format", '"version":1', '"version":2,"tickRate":60'],
    ["a component's new field", '"max":20', '"max":20,"shield":0'],
  ])("passes %s", (_, from, to) => {
    expect(worldFaults(SAVE.replace(from, to))).toBe("");
  });

  it.each([
    ["another value", '"max":20', '"max":21', '+entity 1 health: {"max":21,"current":0}'],
    ["another sign of zero", '"current":0', '"current":-0', '+entity 1 health: {"max":20,"current":"-0 (a number)"}'],
    ["a lost field", '"max":20,', "", '+entity 1 health: {"current":0}'],
    ["a new component", '"components":{', '"components":{"enemy":{},', "+entity 1 enemy: {}"],
    ["a disabled entity", '"entity":1', '"entity":1,"enabled":false', '+entity 1: {"enabled":false}'],
    ["a new entity", ENTITY, `${ENTITY},{"entity":2,"components":{}}`, "+entity 2: {}"],
    ["a lost entity", ENTITY, "", "-entity 1: {}"],
    ["new data", '"data":{}', '"data":{"gold":1}', '+data: {"gold":1}'],
    ["a new key in the same format", '"tick":3', '"tick":3,"vacant":[1]', "+vacant: [1]"],
    ["another tick in a newer format", '"version":1,"tick":3', '"version":2,"tick":4', "+tick: 4"],
  ])("shows %s", (_, from, to, line) => {
    expect(worldFaults(SAVE.replace(from, to))).toContain(`\n${line}\n`);
  });

  it("fails when today's build writes no save", () => {
    expect(worldFaults(undefined)).toContain("+no save");
  });
});
