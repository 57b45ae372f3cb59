import { expect, it } from "vitest";
import { view } from "./viewed.js";

it("shows the selected entity's links both ways, and only the oldest of many", async () => {
  const run = await view(`
    registerRelation("owes", { fields = { gold = 0, note = "" } })
    registerEntityBlueprint("Rat", {})
    local ann = spawnEntity({ id = "ann" })
    ann:link("owes", spawnEntity({ id = "bo" }), { gold = 5, note = "rent" })
    for _ = 1, 30 do spawnEntity("Rat"):link("owes", ann) end`);
  const tab = await run.connect();
  tab.look({ selected: 1 });
  const [outgoing, incoming] = (await tab.until(({ selection }) => selection)).selection?.links ?? [];
  const links = [{ entity: 2, label: "bo", fields: "gold = 5, note = rent" }];
  expect(outgoing).toEqual({ relation: "owes", incoming: false, count: 1, links });
  expect([incoming.incoming, incoming.count, incoming.links.length, incoming.links[0].label]).toEqual([
    true,
    30,
    20,
    "Rat #3",
  ]);
});
