import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { GAME, game, words } from "./support.js";

describeInBrowser("a sweep's report", (open) => {
  test("plots each result against each varied value, with no network and no script's text as markup", async () => {
    const markup = "</script><img src=x onerror=\\\"document.title='run'\\\">";
    const project = game({
      "main.lua": `${GAME["main.lua"]}
        world:report("<b>note", param("mode", "") .. "${markup}")
        if price == 110 and score > 60 then error("${markup}") end`,
    });
    const call = "sweep main.lua --seeds 1..5 --param price=50,80,110 --param mode=easy,hard --set Tower.health.max=20";
    expect((await project.run(words(`${call} --report r.html`))).status).toBe(1);
    const { page, faults } = await open("about:blank");
    const requests: string[] = [];
    page.on("request", (request) => requests.push(request.url()));
    const address = pathToFileURL(project.path("r.html")).href;
    await page.goto(address);

    expect(await page.locator("h3").allTextContents()).toEqual(
      ["<b>note", "score", "won"].flatMap((name) => [
        `${name} against price`,
        `${name} against mode`,
        `distribution of ${name}`,
      ]),
    );
    const dots = page
      .locator("article", { hasText: "score against price" })
      .locator("g[aria-label=dot]")
      .last()
      .locator("circle");
    const heights = await dots.evaluateAll((all) => all.map((dot) => Number(dot.getAttribute("cy"))));
    expect([heights.length, heights]).toEqual([3, heights.toSorted((a, b) => a - b)]);
    expect(await page.locator(".errors").textContent()).toMatch(
      /<img src=x.*ecs-run main.lua --seed \d --param price=110/,
    );
    expect([await page.title(), await page.locator("img, b").count()]).toEqual(["Sweep of main.lua", 0]);
    expect([requests, faults]).toEqual([[address], []]);
  });
});
