import { grouped } from "../../../core/words.js";
import type { Sweep } from "../../../sweep/sweep.js";
import type { Terminal } from "../../printing/terminal.js";

const REFRESH_MS = 200;
/** For a log, which cannot be redrawn. */
const LINE_EVERY_MS = 10_000;
const BAR_WIDTH = 24;
/** The pace is that of the latest runs, since workers come and go. */
const PACE_OVER_MS = 30_000;
const PACE_OVER_RUNS = 50;

/** Shows how far a sweep is, until the function that it returns is called. */
export function showProgress(sweep: Sweep, runs: number, terminal: Terminal): () => void {
  const marks: { at: number; count: number }[] = [];
  let lineAt = performance.now() + LINE_EVERY_MS;
  const timer = setInterval(() => {
    if (!sweep.journal) return;
    const { count, failed } = sweep.journal;
    const now = performance.now();
    if (marks.at(-1)?.count !== count) marks.push({ at: now, count });
    while (marks.length > 2 && now - marks[1].at > PACE_OVER_MS && count - marks[1].count > PACE_OVER_RUNS)
      marks.shift();
    const pace = (count - marks[0].count) / (now - marks[0].at);
    const left = pace > 0 ? `, ${duration((runs - count) / pace)} left` : "";
    const text = `${grouped(count)} of ${grouped(runs)} runs${failed > 0 ? `, ${grouped(failed)} failed` : ""}${left}`;
    if (terminal.canRedraw)
      terminal.showStatus(`${"█".repeat((BAR_WIDTH * count) / runs).padEnd(BAR_WIDTH, "░")} ${text}`);
    else if (now >= lineAt) {
      terminal.note(text);
      lineAt = now + LINE_EVERY_MS;
    }
  }, REFRESH_MS);
  return () => {
    clearInterval(timer);
    terminal.clearStatus();
  };
}

export function duration(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  if (seconds < 60) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
