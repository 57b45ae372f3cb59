import type { Gesture } from "../picture.js";

/** Keys that the browser keeps as well: moving the focus, reloading, full screen and its tools. */
const BROWSER_KEYS = ["Tab", "F5", "F11", "F12"];

/** Sends keys to the game. The page has no shortcuts of its own, so every key is the game's. */
export function forwardKeys(send: (gesture: Gesture) => void): void {
  // By physical key, since Shift may change what a key is called between its press and its release.
  const held = new Map<string, string>();
  const release = (code: string): void => {
    const key = held.get(code);
    held.delete(code);
    if (key !== undefined && ![...held.values()].includes(key)) send({ type: "key", key, down: false });
  };
  const releaseAll = (): void => {
    for (const code of [...held.keys()]) release(code);
  };

  addEventListener("keydown", (event) => {
    if (isTyping(event.target) || operatesButton(event)) return;
    if (!event.ctrlKey && !event.metaKey && !BROWSER_KEYS.includes(event.key)) event.preventDefault();
    // Repeats are sent too: they tell a restarted world of a key that was held all along.
    const key = held.get(event.code) ?? event.key;
    held.set(event.code, key);
    send({ type: "key", key, down: true });
  });
  // macOS reports no release for a key that was pressed together with Command.
  addEventListener("keyup", (event) => (event.key === "Meta" ? releaseAll() : release(event.code)));
  addEventListener("blur", releaseAll);
  addEventListener("contextmenu", (event) => event.defaultPrevented || releaseAll());

  // A control that was clicked would keep the focus, and take the next Space from the game.
  addEventListener("click", ({ detail }) => {
    const focused = document.activeElement;
    if (detail > 0 && focused instanceof HTMLElement && focused.matches("button, summary, [type=checkbox]"))
      focused.blur();
  });
  addEventListener("change", ({ target }) => {
    if (target instanceof HTMLElement && target.matches("select, [type=color]")) target.blur();
  });
}

function isTyping(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches("input, textarea, select");
}

function operatesButton({ target, key }: KeyboardEvent): boolean {
  return target instanceof Element && target.matches("button, summary") && (key === " " || key === "Enter");
}
