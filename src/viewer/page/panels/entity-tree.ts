import { grouped } from "../../../core/words.js";
import { byId, make, setText } from "../../../stage/dom.js";
import { MOST_ROWS, type Selection, type Status, type Tree, type TreeRow } from "../../protocol.js";
import type { Connection } from "../connection.js";

const ROW_HEIGHT = 24;
/** Browsers cap an element's height, so a longer list scrolls by proportion. */
const TALLEST = 8_000_000;

/** The list of entities. Only the rows in view exist, here and on the wire. */
export class EntityTree {
  private readonly scroller = byId("tree");
  private readonly list = byId("tree-rows");
  private rows: TreeRow[] = [];
  private total = 0;
  private revealing = false;

  constructor(
    private readonly connection: Connection,
    frameSelection: () => void,
  ) {
    const search = byId<HTMLInputElement>("search");
    search.oninput = () => {
      this.scroller.scrollTop = 0;
      connection.look({ search: search.value, firstRow: 0 });
    };
    search.onkeydown = ({ key }) => {
      if (key === "Enter" && this.rows.length > 0) this.select(this.rows[0].entity);
      if (key === "Enter" || key === "Escape") search.blur();
    };
    this.scroller.onscroll = () => this.askForRows();
    new ResizeObserver(() => this.askForRows()).observe(this.scroller);
    this.list.onpointerdown = ({ target }) => this.press(target as Element);
    this.list.ondblclick = ({ target }) => (target as Element).matches(".twist") || frameSelection();
  }

  /** Selects it and scrolls to its row. */
  select(entity: number): void {
    this.revealing = true;
    this.connection.look({ selected: entity });
  }

  show(tree: Tree, selection: Selection | undefined, { entities }: Status): void {
    const { search, selected } = this.connection.focus;
    this.rows = tree.rows;
    if (tree.total !== this.total) {
      this.total = tree.total;
      byId("tree-height").style.height = `${Math.min(tree.total * ROW_HEIGHT, TALLEST)}px`;
      this.askForRows();
    }
    setText(byId("entity-count"), search ? `${grouped(tree.total)} / ${grouped(entities)}` : grouped(entities));
    byId("tree-empty").hidden = tree.total > 0;
    setText(byId("tree-empty"), entities === 0 ? "The world is empty." : "No entity matches.");
    while (this.list.children.length > tree.rows.length) this.list.lastElementChild?.remove();
    for (const [index, row] of tree.rows.entries()) this.fill(this.rowElement(index), row);
    if (this.revealing && selection?.entity === selected) this.reveal(selection, tree);
  }

  private reveal({ ancestors }: Selection, { selectedRow, firstRow }: Tree): void {
    const { expanded } = this.connection.focus;
    const closed = ancestors.filter((ancestor) => !expanded.includes(ancestor));
    this.revealing = closed.length > 0 || (selectedRow < 0 && this.connection.focus.search === "");
    if (closed.length > 0) this.connection.look({ expanded: [...expanded, ...closed] });
    if (selectedRow < 0 || (selectedRow >= firstRow && selectedRow < firstRow + this.rowsInView())) return;
    const { scrollHeight, clientHeight } = this.scroller;
    const share = (selectedRow - this.rowsInView() / 2) / (this.total - this.rowsInView());
    this.scroller.scrollTop = share * (scrollHeight - clientHeight);
  }

  private rowsInView(): number {
    return Math.floor(this.scroller.clientHeight / ROW_HEIGHT);
  }

  private askForRows(): void {
    const { scrollTop, scrollHeight, clientHeight } = this.scroller;
    const share = Math.min(scrollTop / Math.max(scrollHeight - clientHeight, 1), 1);
    const firstRow = Math.max(Math.round(share * (this.total - this.rowsInView())), 0);
    const rowCount = Math.min(this.rowsInView() + 1, MOST_ROWS);
    const { focus } = this.connection;
    if (firstRow !== focus.firstRow || rowCount !== focus.rowCount) this.connection.look({ firstRow, rowCount });
  }

  private press(target: Element): void {
    const row = this.rows[[...this.list.children].findIndex((element) => element.contains(target))];
    if (!row) return;
    const { expanded } = this.connection.focus;
    const others = expanded.filter((entity) => entity !== row.entity);
    if (!target.matches(".twist") || row.children === 0) this.connection.look({ selected: row.entity });
    else this.connection.look({ expanded: others.length < expanded.length ? others : [...others, row.entity] });
  }

  private rowElement(index: number): HTMLElement {
    if (index === this.list.children.length) {
      const element = make("div", "row", make("span", "twist"), make("span", "name"), make("span", "kind"));
      element.role = "treeitem";
      this.list.append(element);
    }
    return this.list.children[index] as HTMLElement;
  }

  private fill(element: HTMLElement, { entity, name, kind, depth, children, active }: TreeRow): void {
    const { expanded, selected } = this.connection.focus;
    const [twist, label, aside] = element.children as Iterable<HTMLElement>;
    element.style.paddingLeft = `${6 + Math.min(depth, 8) * 14}px`;
    element.ariaSelected = String(entity === selected);
    element.classList.toggle("inactive", !active);
    element.classList.toggle("named", name !== undefined);
    setText(twist, children === 0 ? "" : expanded.includes(entity) ? "▾" : "▸");
    setText(label, name ?? kind);
    setText(aside, name === undefined ? `#${entity}` : kind);
  }
}
