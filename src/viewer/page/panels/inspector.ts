import { byId, Change, make, setText } from "../../../stage/dom.js";
import type { ComponentReport, LinksReport, Selection, SignalReport, Status } from "../../protocol.js";
import type { Connection } from "../connection.js";
import { FieldEditor } from "./field-editor.js";

/** The selected entity's components and signals. */
export class Inspector {
  private readonly layout = new Change();
  private readonly heard = new Change();
  private readonly linked = new Change();
  private readonly links = make("div", "");
  /** Kept apart from the rows, so that a value which changes in every tick does not take a button from under the pointer. */
  private linkFields: HTMLElement[] = [];
  private readonly signals = byId("signals");
  private readonly folded = new Set<string>();
  /** By entity, component and field. One outlasts a new layout, so that typing goes on while components come and go. */
  private editors = new Map<string, FieldEditor>();

  constructor(
    private readonly connection: Connection,
    private readonly frameSelection: () => void,
  ) {}

  show(selected: number, selection: Selection | undefined, { mode, ended }: Status): void {
    const empty = byId("inspector-empty");
    byId("recent").hidden = !selection;
    empty.hidden = selection !== undefined;
    setText(empty, selected ? `Entity ${selected} was destroyed.` : "Click an entity, in the scene or in the list.");
    const shape = selection?.components.map(({ name, added, fields }) => [
      [name, added],
      fields.map((field) => [field.name, field.control, field.choices]),
    ]);
    if (this.layout.to([selection?.entity, selection?.name, selection?.active, shape])) this.build(selection);
    if (!selection) return;
    for (const { name, fields } of selection.components) {
      for (const field of fields) {
        this.editors.get(keyOf(selection.entity, name, field))?.show(field, mode === "replay" || ended);
      }
    }
    this.showLinks(selection.links);
    if (this.heard.to(selection.signals)) this.signals.replaceChildren(...selection.signals.map(signalLine));
  }

  private build(selection: Selection | undefined): void {
    const { editors } = this;
    const typing = document.activeElement;
    this.editors = new Map();
    const parts = selection && [
      this.header(selection),
      ...selection.components.map((component) => this.component(selection.entity, component, editors)),
      this.links,
    ];
    byId("details").replaceChildren(...(parts ?? []));
    if (typing instanceof HTMLElement && typing.isConnected) typing.focus();
  }

  private header({ entity, name, blueprint, active, placement }: Selection): HTMLElement {
    const labels = [name === undefined ? `#${entity}` : blueprint, active ? undefined : "disabled"];
    const frame = make("button", "", "Frame");
    frame.title = "Bring it into view";
    frame.hidden = !placement;
    frame.onclick = this.frameSelection;
    const badges = labels.flatMap((label) => (label === undefined ? [] : [make("span", "badge", label)]));
    return make("header", "", make("h3", "", name ?? blueprint ?? "Entity"), ...badges, frame);
  }

  private component(entity: number, { name, added, fields }: ComponentReport, old: Map<string, FieldEditor>): Node {
    const rows = fields.map((field) => {
      const key = keyOf(entity, name, field);
      const edit = (text: string, axis?: number): void =>
        this.connection.send({ type: "edit", entity, component: name, field: field.name, axis, text });
      const editor =
        old.get(key) ?? new FieldEditor(name, field, edit, () => this.connection.send({ type: "dismiss" }));
      this.editors.set(key, editor);
      return editor.element;
    });
    return this.section(name, [...(fields.length === 0 ? ["tag"] : []), ...(added ? ["not in blueprint"] : [])], rows);
  }

  private showLinks(reports: readonly LinksReport[]): void {
    const shape = reports.map(({ links, ...rest }) => [rest, links.map(({ entity, label }) => [entity, label])]);
    if (this.linked.to(shape)) {
      this.linkFields = [];
      this.links.replaceChildren(...reports.map((report) => this.linkSection(report)));
    }
    for (const [index, { fields }] of reports.flatMap(({ links }) => links).entries())
      setText(this.linkFields[index], fields);
  }

  private linkSection({ relation, incoming, count, links }: LinksReport): Node {
    const rows = links.map(({ entity, label }) => {
      const [other, fields] = [make("button", "", label), make("span", "")];
      other.title = "Select it";
      other.onclick = () => this.connection.look({ selected: entity });
      this.linkFields.push(fields);
      return make("div", "link", other, fields);
    });
    const labels = count > links.length ? [`${links.length} of ${count}`] : [];
    return this.section(
      `${relation} ${incoming ? "←" : "→"}`,
      [incoming ? "linked from" : "links to", ...labels],
      rows,
    );
  }

  private section(title: string, labels: string[], content: Node[]): Node {
    const summary = make("summary", "", title, ...labels.map((label) => make("span", "badge", label)));
    const section = make("details", "", summary, ...content);
    section.open = !this.folded.has(title) && content.length > 0;
    section.ontoggle = () => (section.open ? this.folded.delete(title) : this.folded.add(title));
    return section;
  }
}

function keyOf(
  entity: number,
  component: string,
  { name, control, choices }: ComponentReport["fields"][number],
): string {
  return JSON.stringify([entity, component, name, control, choices]);
}

function signalLine({ name, args, tick, count }: SignalReport): Node {
  const call = make("span", "call", make("b", "", name), `(${args})`);
  return make(
    "div",
    "signal",
    call,
    make("span", "count", count > 1 ? `×${count}` : ""),
    make("span", "tick", `${tick}`),
  );
}
