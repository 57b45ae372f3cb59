// Builds a game, serves it on the loopback address, and opens it in a Chromium that has nothing cached.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { job, median, report } from "./support/measure.js";

const ROOT = fileURLToPath(new URL("../../../", import.meta.url));
const TYPES: Record<string, string> = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };
const SOFTWARE_WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-background-networking"];

const CUBE = `
  import { BoxGeometry, DirectionalLight, Mesh, MeshStandardMaterial, PerspectiveCamera, Scene, WebGLRenderer } from "three";
  const renderer = new WebGLRenderer({ antialias: true });
  renderer.setSize(innerWidth, innerHeight);
  renderer.shadowMap.enabled = true;
  document.documentElement.append(renderer.domElement);
  const cube = Object.assign(new Mesh(new BoxGeometry(), new MeshStandardMaterial()), { castShadow: true, receiveShadow: true });
  const sun = Object.assign(new DirectionalLight(), { castShadow: true });
  renderer.render(new Scene().add(cube.translateZ(-3), sun), new PerspectiveCamera());
  performance.mark("first frame");`;

function writeSite(folder: string): void {
  if (job.work === "cube") {
    buildSync({
      stdin: { contents: CUBE, resolveDir: ROOT },
      bundle: true,
      minify: true,
      outfile: `${folder}/cube.js`,
    });
    writeFileSync(`${folder}/index.html`, '<link rel="icon" href="data:,"><script src="cube.js"></script>');
  } else
    execFileSync(process.execPath, ["bin/ecs-run.js", "build", `lua/examples/${job.work}`, "--out", folder], {
      cwd: ROOT,
    });
}

async function firstFrameMs(executablePath: string, address: string): Promise<number> {
  const browser = await chromium.launch({ executablePath, args: SOFTWARE_WEBGL });
  try {
    const page = await browser.newPage({ viewport: { width: 960, height: 540 } });
    await page.goto(address);
    const mark = await page.waitForFunction(() => performance.getEntriesByName("first frame")[0]?.startTime);
    return await mark.jsonValue();
  } finally {
    await browser.close();
  }
}

const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
const executablePath = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
if (executablePath) {
  const folder = mkdtempSync(join(tmpdir(), "ecs-run-page-"));
  const served = new Map<string, Buffer>();
  const server = createServer(({ url = "" }, response) => {
    served.set(url, readFileSync(join(folder, url)));
    response.writeHead(200, { "Content-Type": TYPES[extname(url)] ?? "text/plain" }).end(served.get(url));
  });
  try {
    writeSite(folder);
    await once(server.listen(0, "127.0.0.1"), "listening");
    const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/index.html`;
    const times: number[] = [];
    while (times.length < job.warmUp + job.batches) times.push(await firstFrameMs(executablePath, address));
    const download = [...served.values()].reduce((sum, content) => sum + gzipSync(content).length / 1024, 0);
    report({ figures: { download, "first-frame": median(times) }, checksum: 1 });
  } finally {
    server.close();
    rmSync(folder, { recursive: true });
  }
} else report({ skipped: "chromium is not installed" });
