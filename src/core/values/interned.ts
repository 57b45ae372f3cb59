const LONGEST_INTERNED = 40;

/** The same text. A short one comes back as the engine's own single copy, so that comparing two is one instruction. */
export function interned(text: string): string {
  if (text.length > LONGEST_INTERNED) return text;
  const holder: Record<string, true> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0];
}
