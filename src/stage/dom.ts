// Text only ever enters the page as text nodes, so nothing that a script says can become markup.

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** Leaves the same text alone, which keeps what the user has selected of it. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function isPressed(button: HTMLElement): boolean {
  return button.getAttribute("aria-pressed") === "true";
}

export function setPressed(button: HTMLElement, pressed: boolean): void {
  button.setAttribute("aria-pressed", String(pressed));
}

export function onToggle(button: HTMLElement, changed: (pressed: boolean) => void): void {
  button.addEventListener("click", () => {
    setPressed(button, !isPressed(button));
    changed(isPressed(button));
  });
}

/** Tells whether a value differs from the one before, so that unchanged parts of the page are not rebuilt. */
export class Change {
  private last: string | undefined;

  to(value: unknown): boolean {
    const before = this.last;
    this.last = JSON.stringify(value);
    return this.last !== before;
  }
}
