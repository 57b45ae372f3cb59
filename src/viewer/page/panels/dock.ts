import { grouped } from "../../../core/words.js";
import { byId, Change, make, setPressed, setText } from "../../../stage/dom.js";
import { KEPT_LOG_LINES, type LogLine, type ProfileRow, type TuningRow } from "../../protocol.js";
import type { Connection } from "../connection.js";

/** Lines by id, of which only the newest stay. */
class LogView {
  private readonly lines = new Map<number, HTMLElement>();

  constructor(private readonly element: HTMLElement) {}

  get size(): number {
    return this.lines.size;
  }

  add(lines: LogLine[], detailed: boolean): void {
    if (lines.length === 0) return;
    const { element } = this;
    const atEnd = element.scrollTop + element.clientHeight >= element.scrollHeight - 8;
    for (const line of lines) {
      const row = this.lines.get(line.id) ?? element.appendChild(lineElement(line, detailed));
      this.lines.set(line.id, row);
      setText(row.lastElementChild as HTMLElement, line.count > 1 ? `×${grouped(line.count)}` : "");
    }
    this.keep(KEPT_LOG_LINES);
    if (atEnd && !detailed) element.scrollTop = element.scrollHeight;
  }

  keep(count: number): void {
    for (const [id, row] of this.lines) {
      if (this.lines.size <= count) break;
      row.remove();
      this.lines.delete(id);
    }
  }
}

/** The panel under the scene: output, errors, the profile, and parameters with results. */
export class Dock {
  private readonly output = new LogView(byId("output"));
  private readonly errors = new LogView(byId("errors"));
  private readonly profile = new Change();
  private readonly tuning = new Change();

  constructor(connection: Connection) {
    const tabs = [...document.querySelectorAll<HTMLElement>("[data-tab]")];
    for (const chosen of tabs) {
      chosen.onclick = () => {
        for (const tab of tabs) {
          setPressed(tab, tab === chosen);
          byId(tab.dataset.tab as string).hidden = tab !== chosen;
        }
        connection.look({ profile: chosen.dataset.tab === "profile" });
      };
    }
    byId("clear").onclick = () => {
      this.output.keep(0);
      this.errors.keep(0);
      this.show([], undefined);
    };
  }

  showTuning(rows: TuningRow[]): void {
    if (!this.tuning.to(rows)) return;
    const lines = rows.map(([name, value, source]) =>
      make("tr", "", make("td", "", name), make("td", "", value), make("td", "dim", source)),
    );
    byId("tuning").replaceChildren(...(lines.length > 0 ? [make("table", "", ...lines)] : []));
  }

  show(log: LogLine[], profile: ProfileRow[] | undefined): void {
    this.output.add(log, false);
    this.errors.add(
      log.filter(({ kind }) => kind === "error" || kind === "warning"),
      true,
    );
    setText(byId("error-count"), this.errors.size > 0 ? grouped(this.errors.size) : "");
    if (profile && this.profile.to(profile)) {
      byId("profile").replaceChildren(...(profile.length > 0 ? [profileTable(profile)] : []));
    }
  }
}

function lineElement({ kind, text, tick, source, traceback }: LogLine, detailed: boolean): HTMLElement {
  const body = make("div", "text", text || " ");
  if (source) body.append(make("div", "source", source));
  if (traceback && detailed) body.append(make("div", "traceback", traceback));
  const when = make("span", "tick", `${tick}`);
  when.title = "tick";
  return make("div", `line ${kind}`, when, body, make("span", "count"));
}

function profileTable(rows: ProfileRow[]): HTMLElement {
  const longest = Math.max(...rows.map((row) => row.milliseconds), 1e-9);
  const head = ["name", "where", "calls", "total ms", "ms a call", ""].map((title, column) =>
    make("th", column >= 2 ? "figure" : "", title),
  );
  const lines = rows.map(({ name, place, calls, milliseconds, note }) => {
    const figures = [grouped(calls), milliseconds.toFixed(1), (milliseconds / Math.max(calls, 1)).toFixed(3)];
    const bar = make("td", "share", name);
    bar.style.setProperty("--share", `${(100 * milliseconds) / longest}%`);
    const cells = figures.map((figure) => make("td", "figure", figure));
    return make("tr", "", bar, make("td", "dim", place), ...cells, make("td", "dim", note));
  });
  return make("table", "", make("tr", "", ...head), ...lines);
}
