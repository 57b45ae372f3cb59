// Puts a project's contents and the parts in dist/site together as the files of a static site.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import type { Download, PackedGame } from "../../engine/packed-game.js";
import { shippedPath } from "../files/shipped.js";
import { rapierWasm } from "../rapier.js";
import { sha256, sourceFingerprint } from "../recording/fingerprints.js";
import type { Contents } from "./contents.js";
import { PAGE } from "./output.js";
import { htmlOf, type Part } from "./page.js";

export interface SiteOptions extends Pick<PackedGame, "title" | "settings"> {
  readonly singleFile: boolean;
  readonly zip: boolean;
}

const NOTICES = "third-party-notices.txt";

/** A name that every host and file system takes as it is. */
const plainName = (name: string): string => name.replace(/[^\w.-]+/g, "-").replace(/^[\W_]+/, "");

const shipped = (name: string): Buffer => readFileSync(shippedPath("dist", "site", name));

export function zipName(title: string): string {
  return `${
    plainName(title.toLowerCase())
      .replace(/[.-]+$/, "")
      .slice(0, 60) || "game"
  }.zip`;
}

/** Each file by its path in the site. The same project gives the same bytes. */
export function siteOf(contents: Contents, { title, settings, singleFile, zip }: SiteOptions): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  // With its hash in its path, no cache can serve a file of an earlier build.
  const beside = (name: string, content: Uint8Array): string => {
    const path = `files/${sha256(content).slice(0, 10)}/${plainName(name) || "file"}`;
    files.set(path, content);
    return path;
  };
  const download = (name: string, content: Uint8Array): Download => ({
    url: singleFile ? `data:;base64,${gzipSync(content).toString("base64")}` : beside(name, content),
    bytes: content.length,
  });
  const part = (name: string): Part =>
    singleFile ? { text: shipped(name).toString() } : { url: beside(name, shipped(name)) };
  const byName = <From, To>(map: ReadonlyMap<string, From>, change: (value: From, name: string) => To) =>
    Object.fromEntries(Array.from(map, ([name, value]) => [contents.packedName(name), change(value, name)]));

  const scripts = [contents.hasCompressedMeshes && "decoders", contents.hasBodies && "physics", "player"].filter(
    (name) => name !== false,
  );
  const notices = noticesOf(scripts);
  if (!singleFile) files.set(NOTICES, Buffer.from(notices));
  const parts = { style: part("player.css"), scripts: scripts.map((name) => part(`${name}.js`)) };
  const game: PackedGame = {
    title,
    settings,
    script: contents.packedName(contents.script),
    definitions: contents.definitions.map(({ name, layer }) => ({ name: contents.packedName(name), layer })),
    sources: byName(contents.sources, (text) => ({ text, sha256: sourceFingerprint(text) })),
    assets: byName(contents.assets, ({ content, type }, name) => {
      return { ...download(basename(name), content), type, sha256: sha256(content) };
    }),
    paths: Object.fromEntries(Array.from(contents.paths, ([path, name]) => [path, contents.packedName(name)])),
    physics: contents.hasBodies ? download("rapier.wasm", rapierWasm()) : undefined,
    written: [...files.keys(), ...(zip ? [zipName(title)] : [])],
  };
  files.set(PAGE, Buffer.from(htmlOf({ game, ...parts, notices: singleFile ? notices : undefined })));
  if (zip) files.set(zipName(title), zipSync(Object.fromEntries(files), { mtime: new Date(2000, 0) }));
  return files;
}

function noticesOf(scripts: readonly string[]): string {
  const notices = scripts.flatMap((name): string[] => JSON.parse(shipped(`${name}-notices.json`).toString()));
  const opening = "This game was made with ecs-run, which contains the software below.";
  return `${[opening, ...new Set(notices)].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
