import type { Case, Section } from "../harness/case.js";

const SECTIONS: Readonly<Record<string, Section>> = {
  download: { title: "A built game's download", unit: "KiB after gzip" },
  "first-frame": { title: "A built game's first frame", unit: "ms from the request" },
};

/** The peer is the least that a 3D page can be: three.js, drawing a cube with a shadow. */
export function pageCases(): Case[] {
  return Object.entries(SECTIONS).flatMap(([figure, section]) =>
    ["towers", "platformer"].map((game) => ({
      name: `${figure}/${game}`,
      section,
      job: { work: game, size: 1, warmUp: 0, batches: 1, repeats: 1 },
      ours: { name: "ecs-run", worker: "page", figure },
      peers: [{ name: "three.js, one cube", worker: "page", figure, job: { work: "cube" } }],
    })),
  );
}
