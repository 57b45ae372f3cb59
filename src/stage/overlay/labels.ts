import { type Camera, Vector3 } from "three";
import { make, setText } from "../dom.js";
import type { Words } from "../picture.js";

/** The `label` components, each over its place in the scene. */
export class Labels {
  readonly element = Object.assign(make("div"), { id: "labels" });

  show(labels: readonly Words[], eye: Camera): void {
    const { element } = this;
    const place = new Vector3();
    let count = 0;
    for (const { text, color, position } of labels) {
      const { x, y, z } = place.fromArray(position).project(eye);
      if (!(Math.abs(z) <= 1 && Math.abs(x) < 1.2 && Math.abs(y) < 1.2)) continue;
      const label = (element.children[count++] as HTMLElement | undefined) ?? element.appendChild(make("span"));
      setText(label, text);
      label.style.color = color;
      label.style.translate = `calc(${(x + 1) * 50}cqw - 50%) calc(${(1 - y) * 50}cqh - 100%)`;
    }
    while (element.childElementCount > count) element.lastElementChild?.remove();
  }
}
