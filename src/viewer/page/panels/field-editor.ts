import { channelsOf, hexOf } from "../../../components/color.js";
import { make, setText } from "../../../stage/dom.js";
import type { FieldReport } from "../../protocol.js";

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

/** One field's row. It shows the live value, except in a control that is being typed in. */
export class FieldEditor {
  readonly element: HTMLElement;
  private readonly controls: Control[];
  private readonly swatch: HTMLInputElement | undefined;
  private readonly mark = make("button", "mark");
  private readonly fault = make("p", "fault");
  /** Controls that hold text which has not been sent. */
  private readonly drafts = new Set<Control>();

  constructor(
    component: string,
    private field: FieldReport,
    private readonly edit: (text: string, axis?: number) => void,
    private readonly giveUp: () => void,
  ) {
    const path = `${component}.${field.name}`;
    this.controls = field.texts.map((_, axis) => this.control(field.control === "vector" ? axis : undefined));
    for (const [axis, control] of this.controls.entries()) {
      control.ariaLabel = field.control === "vector" ? `${path}.${"xyz"[axis]}` : path;
    }
    this.swatch = field.control === "color" ? this.colorPicker(path) : undefined;
    this.mark.onclick = () => this.field.blueprint !== undefined && edit(this.field.blueprint);
    this.fault.role = "alert";
    const label = make("span", "label", field.name);
    label.title = field.doc ?? field.name;
    const controls = make("div", "controls", ...this.controls, ...(this.swatch ? [this.swatch] : []));
    this.element = make("div", "field", this.mark, label, controls, this.fault);
    this.element.dataset.field = path;
  }

  show(field: FieldReport, locked: boolean): void {
    this.field = field;
    const isNews = field.refused !== undefined && this.fault.textContent !== field.refused.message;
    this.element.classList.toggle("differs", field.blueprint !== undefined);
    this.element.classList.toggle("refused", field.refused !== undefined);
    this.mark.title = `The blueprint says ${field.blueprint?.slice(0, 200)}. Click to go back to that.`;
    this.mark.disabled = locked;
    setText(this.fault, field.refused?.message ?? "");
    if (isNews) this.fault.scrollIntoView({ block: "nearest" });
    for (const [axis, control] of this.controls.entries()) {
      control.disabled = locked || field.control === "fixed";
      if (field.control === "switch") (control as HTMLInputElement).checked = field.texts[0] === "true";
      else if (control !== document.activeElement && !this.drafts.has(control)) control.value = this.textAt(axis);
    }
    if (!this.swatch) return;
    this.swatch.disabled = locked;
    if (this.swatch !== document.activeElement) this.swatch.value = swatchOf(field.texts[0]);
  }

  /** Numbers are rounded to fit. One that is not typed over is never sent back, so it loses nothing. */
  private textAt(axis: number): string {
    const { control, texts, refused } = this.field;
    // What was refused stays, to be mended instead of typed again.
    if (refused && (refused.axis ?? 0) === axis) return refused.text;
    const number = Number(texts[axis]);
    if ((control !== "number" && control !== "vector") || Number.isInteger(number)) return texts[axis];
    const digits = control === "vector" ? 3 : 6;
    return String(
      Number(Math.abs(number) < 1 && control === "number" ? number.toPrecision(6) : number.toFixed(digits)),
    );
  }

  private control(axis: number | undefined): Control {
    const { control, choices = [] } = this.field;
    if (control === "choice") {
      const select = make("select", "", ...choices.map((choice) => new Option(choice, choice)));
      select.onchange = () => this.edit(select.value);
      return select;
    }
    if (control !== "switch") return this.textBox(axis);
    const box = make("input");
    box.type = "checkbox";
    box.onchange = () => this.edit(String(box.checked));
    return box;
  }

  private textBox(axis: number | undefined): Control {
    const box: HTMLInputElement | HTMLTextAreaElement = make(this.field.control === "table" ? "textarea" : "input");
    box.spellcheck = false;
    box.oninput = () => this.drafts.add(box);
    box.onblur = () => {
      // A new layout takes the focus away and gives it back at once, which is not the end of typing.
      queueMicrotask(() => {
        if (document.activeElement === box) return;
        if (this.drafts.delete(box)) this.edit(box.value, axis);
        else box.value = this.textAt(axis ?? 0);
      });
    };
    box.onkeydown = (event) => {
      if (event.key !== "Escape" && (event.key !== "Enter" || event.shiftKey)) return;
      if (event.key === "Escape") {
        this.drafts.delete(box);
        this.giveUp();
      }
      event.preventDefault();
      box.blur();
    };
    return box;
  }

  private colorPicker(path: string): HTMLInputElement {
    const picker = make("input");
    picker.type = "color";
    picker.ariaLabel = `Pick ${path}`;
    picker.oninput = () => this.edit(picker.value);
    return picker;
  }
}

/** `text` is CSS, or "{red, green, blue}". */
function swatchOf(text: string): string {
  const [red, green, blue] = text.startsWith("{") ? text.slice(1, -1).split(",").map(Number) : channelsOf(text);
  return hexOf([red, green, blue, 1]);
}
