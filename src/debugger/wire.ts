// Node reads stdin through the event loop, which does not turn while Lua runs or is stopped. So a thread reads it, and
// the main one takes what has come whenever it likes, or sleeps until something does.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";

const READER = `
const { port, arrivals } = require("node:worker_threads").workerData;
const fs = require("node:fs");
const post = (message) => {
  port.postMessage(message);
  Atomics.add(arrivals, 0, 1);
  Atomics.notify(arrivals, 0);
};
const open = () => {
  try {
    return new (require("node:net").Socket)({ fd: 0, readable: true, writable: false });
  } catch {
    return fs.createReadStream("", { fd: 0 });
  }
};
open().on("data", (bytes) => post(Uint8Array.from(bytes))).on("end", () => post(null)).on("error", () => post(null));`;

export class Wire {
  private readonly port: MessagePort;
  private readonly arrivals = new Int32Array(new SharedArrayBuffer(4));
  private seen = 0;

  /** `receive` gets null once the other end has closed. `idle` follows it when that was the event loop's doing. */
  constructor(
    private readonly receive: (bytes: Uint8Array | null) => void,
    idle: () => void,
  ) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    const deliver = (bytes: Uint8Array | null): void => {
      receive(bytes);
      idle();
    };
    port1.on("message", deliver);
    const workerData = { port: port2, arrivals: this.arrivals };
    new Worker(READER, { eval: true, workerData, transferList: [port2], execArgv: [] }).on("error", () =>
      deliver(null),
    );
  }

  /** Takes what has come. */
  poll(): void {
    const arrivals = Atomics.load(this.arrivals, 0);
    if (arrivals === this.seen) return;
    this.seen = arrivals;
    for (let got = receiveMessageOnPort(this.port); got; got = receiveMessageOnPort(this.port))
      this.receive(got.message);
  }

  /** Blocks until something may have come, and takes it. */
  wait(): void {
    Atomics.wait(this.arrivals, 0, this.seen);
    this.poll();
  }
}
