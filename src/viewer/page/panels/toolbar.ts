import { SPEEDS, type Status } from "../../protocol.js";
import type { Connection, LinkState } from "../connection.js";
import { byId, grouped, setText } from "../dom.js";

const OFFLINE = {
  lost: ["Disconnected", "The run has ended or cannot be reached. This page keeps trying to reconnect."],
  refused: ["This address has no valid token", "Each run has its own. Open the whole address that ecs-run printed."],
};

export class Toolbar {
  private readonly speed = byId<HTMLSelectElement>("speed");
  private paused = false;
  private online = false;

  constructor(connection: Connection) {
    this.speed.append(...SPEEDS.map((speed) => new Option(`${speed}×`, String(speed), speed === 1, speed === 1)));
    this.speed.onchange = () => connection.send({ type: "speed", speed: Number(this.speed.value) });
    byId("pause").onclick = () => connection.send({ type: "pause", paused: !this.paused });
    byId("step").onclick = () => connection.send({ type: "step" });
  }

  show({ script, tick, time, paused, speed, ended, mode }: Status): void {
    this.paused = paused;
    const title = `${script} · ecs-run`;
    if (document.title !== title) document.title = title;
    document.body.classList.toggle("paused", paused || ended);
    setText(byId("script"), script);
    setText(byId("tick"), grouped(tick));
    setText(byId("time"), time.toFixed(1));
    setText(byId("pause-label"), paused || ended ? "Play" : "Pause");
    if (this.online) setText(byId("link"), ended ? "Ended" : paused ? "Paused" : "Running");
    for (const id of ["pause", "step"]) byId<HTMLButtonElement>(id).disabled = ended;
    if (document.activeElement !== this.speed) this.speed.value = String(speed);
    const badge = byId("mode");
    badge.hidden = mode === "live";
    badge.dataset.mode = mode;
    setText(badge, mode === "replay" ? "Replay" : "Recording");
  }

  showLink(state: LinkState): void {
    this.online = state === "open";
    document.body.classList.toggle("offline", !this.online);
    byId("offline").hidden = this.online;
    if (state === "open") return;
    setText(byId("link"), "Offline");
    setText(byId("offline-title"), OFFLINE[state][0]);
    setText(byId("offline-text"), OFFLINE[state][1]);
  }
}
