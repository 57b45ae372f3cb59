// The HTML of a built game. Whatever comes from the project enters it escaped, as text or as JSON.
import { parsedJson } from "../../core/values/json-checks.js";
import type { PackedGame } from "../../engine/packed-game.js";

/** A style sheet or a script: beside the page, or in it. */
export type Part = { readonly url: string } | { readonly text: string };

export interface Page {
  readonly game: PackedGame;
  readonly style: Part;
  readonly scripts: readonly Part[];
  /** For a page that has no file of them beside it. */
  readonly notices: string | undefined;
}

const GAME_OPENS = '<script id="game" type="application/json">';
const GENERATOR = '<meta name="generator" content="ecs-run">';

/** It lets the page reach nothing but its own host. Compiling Lua and starting Rapier need 'unsafe-eval'. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'unsafe-inline' 'unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src blob: data:",
  "connect-src 'self' blob: data:",
  "worker-src blob:",
  "base-uri 'none'",
].join("; ");

const escaped = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function scriptTag(script: Part): string {
  if ("url" in script) return `<script defer src="${script.url}"></script>`;
  // In JavaScript these can only stand in a string or a pattern, where the escape means the same.
  return `<script>${script.text.replace(/<(?=!--|\/?script)/gi, "\\x3C")}</script>`;
}

export function htmlOf({ game, style, scripts, notices }: Page): string {
  const title = escaped(game.title);
  return `<!doctype html>
<html>
<head>
<meta charset="utf-8">
${GENERATOR}
<meta name="viewport" content="width=device-width, initial-scale=1, viewport-fit=cover">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}</title>
<link rel="icon" href="data:,">
${"url" in style ? `<link rel="stylesheet" href="${style.url}">` : `<style>${style.text}</style>`}
</head>
<body>
<main id="stage"></main>
<div id="loading"><h1>${title}</h1><progress id="progress" aria-label="Loading"></progress><noscript>This game needs JavaScript.</noscript></div>
<div id="notice" role="alert" hidden></div>
${GAME_OPENS}${JSON.stringify(game).replaceAll("<", "\\u003c")}</script>
${scripts.map(scriptTag).join("\n")}
${notices === undefined ? "" : `<pre id="notices" hidden>${escaped(notices)}</pre>\n`}</body>
</html>
`;
}

/** The files that were written beside a page, if `htmlOf` wrote it. */
export function writtenWith(html: string): string[] | undefined {
  const start = html.indexOf(GAME_OPENS) + GAME_OPENS.length;
  if (!html.includes(GENERATOR) || start < GAME_OPENS.length) return undefined;
  const { written } = (parsedJson(html.slice(start, html.indexOf("</script>", start))) ?? {}) as { written?: unknown };
  return Array.isArray(written) ? written.filter((name) => typeof name === "string") : undefined;
}
