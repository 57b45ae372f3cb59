import { EcsError } from "../../core/errors.js";
import { kindsToBlame } from "../../core/limit-blame.js";
import { LIMITS } from "../../core/limits.js";
import { grouped } from "../../core/words.js";
import { codeOf } from "../functions.js";
import type { Fiber } from "./runner.js";

/** All the closures of one place in a script are one kind. */
const kindOf = ({ thread }: Fiber): unknown => codeOf(thread.fn);

/** Holds the number of waiting tasks to its limit. */
export class WaitingTasks {
  private readonly fibers = new Set<Fiber>();
  /** The kinds that flooded in the present run, whose running tasks would start the flood again. */
  private flooded: Set<unknown> | undefined = undefined;

  /** In the order in which their waits began. */
  all(): Iterable<Fiber> {
    return this.fibers;
  }

  add(fiber: Fiber): void {
    this.fibers.add(fiber);
  }

  delete(fiber: Fiber): void {
    this.fibers.delete(fiber);
  }

  /** Call it when a run begins with none around it. */
  forgive(): void {
    this.flooded = undefined;
  }

  /** Throws unless `fiber` may wait. */
  checkRoom(fiber: Fiber): void {
    const full = this.fibers.size >= LIMITS.waitingTasks;
    if (!full && !this.flooded?.has(kindOf(fiber))) return;
    if (full && !this.flooded) this.stopFlood();
    const outcome = this.flooded?.size ? "; those of the function that started so many were cancelled" : "";
    throw new EcsError(`too many waiting tasks: the limit is ${grouped(LIMITS.waitingTasks)}${outcome}`);
  }

  private stopFlood(): void {
    const flooded = kindsToBlame(this.fibers, kindOf, LIMITS.waitingTasks);
    for (const fiber of this.fibers) if (flooded.has(kindOf(fiber))) fiber.task?.cancel();
    this.flooded = flooded;
  }
}
