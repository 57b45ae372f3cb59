import { Interrupts } from "../../../node/interrupts.js";
import { RedisAddress } from "../../../sweep/redis/address.js";
import { work } from "../../../sweep/redis/worker.js";
import type { Terminal } from "../../printing/terminal.js";
import { printable } from "../../printing/words.js";
import type { WorkerFlags } from "./flags.js";

export async function worker({ redis, jobs }: WorkerFlags, terminal: Terminal): Promise<number> {
  const address = new RedisAddress(redis, process.env);
  const stopping = new AbortController();
  new Interrupts(() => stopping.abort());
  await work({ address, jobs, signal: stopping.signal, note: (text) => terminal.note(printable(text)) });
  return 0;
}
