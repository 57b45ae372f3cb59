export { counted } from "../../core/words.js";

export function seconds(amount: number): string {
  return `${Number(amount.toFixed(2))} s`;
}

/** Keeps text from a script from moving the cursor or changing the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\${control.charCodeAt(0)}`);
}

/** For a message that quotes a wrong call, which may hold a URL in the wrong place. */
export function withoutCredentials(text: string): string {
  return text.replace(/(?<=:\/\/).*@/g, "");
}
