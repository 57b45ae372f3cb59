import { byId, make } from "../stage/dom.js";

/** The panel over the game that tells of an error, or that the game is over. */
export function showNotice(title: string, details: string, buttons: Readonly<Record<string, () => void>>): void {
  const row = Object.entries(buttons).map(([text, onclick]) =>
    Object.assign(make("button", "", text), { type: "button", onclick }),
  );
  byId("loading").hidden = true;
  byId("notice").hidden = false;
  byId("notice").replaceChildren(
    make("h1", "", title),
    ...(details ? [make("pre", "", details)] : []),
    make("p", "", ...row),
  );
}

export function hideNotice(): void {
  byId("notice").hidden = true;
}

export function offerFile(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(make("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
