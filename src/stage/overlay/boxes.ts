// The `ui` components, as elements. An element lasts as long as its box is shown, so that it keeps the focus.
import { Change, make, setText } from "../dom.js";
import type { Box } from "../picture.js";
import type { AssetSource } from "../scene/assets.js";

/** A length in the screen's units; none for 0. */
const units = (size: number): string => (size === 0 ? "" : `calc(${size} * var(--unit))`);

const STEPS: Readonly<Record<string, number>> = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 };

class BoxElement {
  readonly element: HTMLElement;
  /** What comes before its children. */
  parts: HTMLElement[] = [];
  private readonly bar = make("span", "bar");
  private readonly image = make("img");
  private readonly text = make("span", "text");
  private readonly state = new Change();
  private imagePath = "";

  constructor(
    readonly isButton: boolean,
    private readonly source: AssetSource,
  ) {
    this.element = isButton ? Object.assign(make("button"), { type: "button" }) : make("div");
    Object.assign(this.image, { alt: "", draggable: false });
    this.image.onerror = () => source.onFault(this.imagePath);
    this.image.onload = () => this.image.style.setProperty("--natural", units(this.image.naturalWidth));
  }

  show(box: Box, hasChildren: boolean, assetVersion: number): void {
    if (!this.state.to([box, hasChildren, assetVersion])) return;
    const { text, image, color, background, fill, width, height } = box;
    const isEmpty = text === "" && !hasChildren;
    const isOwnBar = isEmpty && image === "" && color !== "";
    const isPainted = isOwnBar || (background !== "" && background !== "transparent");
    const hasBar = isOwnBar || (isPainted && fill < 1);
    this.element.className = [
      "box",
      box.anchor === "auto" ? "" : "anchored",
      isPainted ? "painted" : "",
      isEmpty ? "bare" : "",
      image === "" ? "" : "pictured",
      width > 0 ? "wide" : "",
      height > 0 ? "high" : "",
    ].join(" ");
    const [across, down] = anchorOf(box.anchor);
    const anchored = box.anchor !== "auto" || box.parent === 0;
    Object.assign(this.element.style, {
      color: isOwnBar ? "" : color,
      // What a bar leaves unpainted is still seen to be there.
      background: hasBar && (!isOwnBar || background === "") ? "#80808059" : background,
      fontSize: `calc(${box.textSize} * var(--unit))`,
      width: units(width),
      height: units(height),
      flexDirection: box.layout,
      gap: units(box.gap),
      padding: units(box.padding),
      left: anchored ? `${across}%` : "",
      top: anchored ? `${down}%` : "",
      translate: `calc(${-across}% + ${units(box.offset[0]) || "0px"}) calc(${-down}% + ${units(box.offset[1]) || "0px"})`,
    });
    Object.assign(this.bar.style, { background: isOwnBar ? color : background, width: `${fill * 100}%` });
    this.image.style.clipPath = fill < 1 ? `inset(0 ${(1 - fill) * 100}% 0 0)` : "";
    this.imagePath = image;
    if (image !== "") this.image.src = this.source.urlOf(image);
    // A screen reader has nothing else to call it.
    this.image.alt = this.isButton && isEmpty ? image.replace(/^.*[\\/]|\.\w+$/g, "") : "";
    setText(this.text, text);
    this.parts = [hasBar && this.bar, image !== "" && this.image, text !== "" && this.text].filter((part) => !!part);
  }
}

export class Boxes {
  readonly element = Object.assign(make("div"), { id: "ui" });
  private shown = new Map<number, BoxElement>();
  private readonly state = new Change();

  constructor(
    private readonly source: AssetSource,
    private readonly onPress: (entity: number) => void,
  ) {
    this.element.addEventListener("keydown", (event) => this.moveFocus(event));
  }

  show(boxes: readonly Box[], assetVersion: number): void {
    if (!this.state.to([boxes, assetVersion])) return;
    const parents = new Set(boxes.map(({ parent }) => parent));
    const shown = new Map<number, BoxElement>();
    const contents = new Map<number, HTMLElement[]>([[0, []]]);
    for (const box of boxes) {
      const old = this.shown.get(box.entity);
      const made = old?.isButton === box.button ? old : this.make(box);
      made.show(box, parents.has(box.entity), assetVersion);
      shown.set(box.entity, made);
      contents.set(box.entity, [...made.parts]);
      contents.get(box.parent)?.push(made.element);
    }
    this.shown = shown;
    for (const [entity, children] of contents) arrange(shown.get(entity)?.element ?? this.element, children);
  }

  private make({ entity, button }: Box): BoxElement {
    const made = new BoxElement(button, this.source);
    if (!button) return made;
    // A browser makes no click of a tap while another finger is down, so a touch presses at once.
    let touched = false;
    made.element.onpointerdown = (event) => {
      event.stopPropagation();
      touched = event.pointerType === "touch" && !event.isPrimary;
      if (touched) this.onPress(entity);
    };
    made.element.onclick = (event) => {
      if (!touched && (event.target as Element).closest("button") === made.element) this.onPress(entity);
      touched = false;
    };
    return made;
  }

  /** Tab reaches a button; from there the arrows go to the others, and Escape gives the keys back to the game. */
  private moveFocus(event: KeyboardEvent): void {
    const focused = event.target as HTMLElement;
    if (event.key === "Escape") focused.blur();
    const buttons: HTMLElement[] = [...this.element.querySelectorAll("button")];
    if (!STEPS[event.key] || buttons.length < 2) return;
    buttons.at((buttons.indexOf(focused) + STEPS[event.key]) % buttons.length)?.focus();
    event.preventDefault();
    event.stopPropagation();
  }
}

/** How far across and down, in percent. */
function anchorOf(anchor: string): [number, number] {
  if (anchor === "auto") return [0, 0];
  const across = /left/i.test(anchor) ? 0 : /right/i.test(anchor) ? 100 : 50;
  return [across, anchor.startsWith("top") ? 0 : anchor.startsWith("bottom") ? 100 : 50];
}

/** `replaceChildren`, but it leaves alone those that are in place. */
function arrange(parent: HTMLElement, children: readonly HTMLElement[]): void {
  const wanted = new Set<Element>(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  for (const [index, child] of children.entries()) {
    if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index] ?? null);
  }
}
