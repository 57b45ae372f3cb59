import { grouped } from "../../core/words.js";

/** "1 tick", "3,600 ticks". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

export function seconds(amount: number): string {
  return `${Number(amount.toFixed(2))} s`;
}

/** Keeps text from a script from moving the cursor or changing the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\${control.charCodeAt(0)}`);
}
