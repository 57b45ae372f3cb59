import { grouped } from "../../../core/words.js";
import { byId, setText } from "../../../stage/dom.js";
import { SPEEDS, type Status } from "../../protocol.js";
import type { Connection, LinkState } from "../connection.js";

const OFFLINE = {
  lost: ["Disconnected", "The run cannot be reached. This page keeps trying to reconnect."],
  ended: ["The run has ended", "This is the world as it last was."],
  refused: ["This address has no valid token", "Each run has its own. Open the whole address that ecs-run printed."],
};

export class Toolbar {
  private readonly speed = byId<HTMLSelectElement>("speed");
  private paused = false;
  private ended = false;
  private held = false;
  private link: LinkState = "open";

  constructor(connection: Connection) {
    this.speed.append(...SPEEDS.map((speed) => new Option(`${speed}×`, String(speed), speed === 1, speed === 1)));
    this.speed.onchange = () => connection.send({ type: "speed", speed: Number(this.speed.value) });
    byId("pause").onclick = () => connection.send({ type: "pause", paused: !this.paused });
    byId("step").onclick = () => connection.send({ type: "step" });
  }

  show({
    script,
    title = script,
    tick,
    time,
    paused,
    speed,
    pace,
    slowPace,
    gamePaused,
    ended,
    held,
    mode,
  }: Status): void {
    this.paused = paused;
    this.ended = ended;
    this.held = held;
    const tabName = `${title} · ecs-run`;
    if (document.title !== tabName) document.title = tabName;
    document.body.classList.toggle("paused", paused || ended);
    setText(byId("script"), script);
    setText(byId("tick"), grouped(tick));
    setText(byId("time"), time.toFixed(1));
    setText(byId("pause-label"), paused || ended ? "Play" : "Pause");
    this.showLink(this.link);
    for (const id of ["pause", "step"]) byId<HTMLButtonElement>(id).disabled = ended || held;
    if (document.activeElement !== this.speed) this.speed.value = String(speed);
    const own = gamePaused ? "paused by the game" : pace !== speed ? `${Number(pace.toPrecision(3))}× by the game` : "";
    byId("pace").hidden = paused || ended || (slowPace === undefined && own === "");
    setText(byId("pace"), slowPace === undefined ? own : `${slowPace}×: cannot keep up`);
    const badge = byId("mode");
    badge.hidden = mode === "live";
    badge.dataset.mode = mode;
    setText(badge, mode === "replay" ? "Replay" : "Recording");
  }

  showLink(link: LinkState): void {
    this.link = link;
    document.body.classList.toggle("offline", link !== "open");
    byId("offline").hidden = link === "open";
    const going = this.held ? "In the debugger" : this.paused ? "Paused" : "Running";
    setText(byId("link"), this.ended ? "Ended" : link !== "open" ? "Offline" : going);
    if (link === "open") return;
    const [title, text] = OFFLINE[link === "lost" && this.ended ? "ended" : link];
    setText(byId("offline-title"), title);
    setText(byId("offline-text"), text);
  }
}
