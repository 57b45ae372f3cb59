import type { Written } from "../../lua/bytecode/literal-calls.js";
import { stringIn } from "../../lua/bytecode/literal-calls.js";

/** Names of one sort, components or blueprints, that may be registered in a way that only running would show. */
export class UnsureNames {
  private readonly names = new Set<string>();
  private readonly prefixes: string[] = [];

  add(name: string): void {
    this.names.add(name);
  }

  /** A name that is computed could be any word in `text`, the files it may have been taken from. */
  addWritten(name: Written | undefined, text: () => string): void {
    const known = stringIn(name);
    if (known !== undefined) this.names.add(known);
    else if (name?.kind === "prefix" && name.text !== "") this.prefixes.push(name.text);
    else this.addWordsOf(text());
  }

  /** Every key and string, but for those in comments and those that only use a name. */
  addWordsOf(text: string): void {
    const words =
      /--.*|\b(?:spawnEntity|query|extends"?)\s*[(=:]?\s*["'][^"'\n]*["']|"([^"\n]*)"|'([^'\n]*)'|(\w+)\s*=/g;
    for (const [, ...groups] of text.matchAll(words)) {
      const word = groups.find(Boolean);
      if (word) this.names.add(word);
    }
  }

  has(name: string): boolean {
    return this.names.has(name) || this.prefixes.some((prefix) => name.startsWith(prefix));
  }
}
