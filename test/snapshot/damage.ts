import fc from "fast-check";

const WORDS = `Rat Tail Cat extends children id enabled parent components stats health bag place model motion speed max
  items owner position mesh missing.obj sig_died $entity $float $map $vec3 nan __proto__ child pinned own
  $table $class $value $gone $integer`.split(/\s+/);
const word = fc.constantFrom("", ...WORDS);
const { junk } = fc.letrec((tie) => ({
  junk: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, false, 0, 1, 2, 3, 4, -1, 0.5, 2 ** 31, 1e308),
    word,
    fc.array(tie("junk"), { maxLength: 3 }),
    fc.dictionary(word, tie("junk"), { maxKeys: 2 }),
  ),
}));

function slotsIn(json: unknown): [Record<string, unknown>, string][] {
  if (typeof json !== "object" || json === null) return [];
  return Object.entries(json).flatMap(([key, item]) => [[json, key], ...slotsIn(item)] as never);
}

/** `text` with a few values replaced, keys renamed, or characters spliced. */
export function damage(text: string): fc.Arbitrary<string> {
  const place = fc.noBias(fc.nat());
  const edits = fc
    .array(fc.tuple(place, fc.option(word, { freq: 2 }), junk), { minLength: 1, maxLength: 3 })
    .map((list) => {
      const json: unknown = JSON.parse(text);
      for (const [at, newKey, value] of list) {
        const slots = slotsIn(json);
        const [holder, key] = slots[at % slots.length];
        const added = newKey !== null && !Array.isArray(holder);
        Object.defineProperty(holder, added ? newKey : key, {
          value: structuredClone(value),
          enumerable: true,
          configurable: true,
        });
      }
      return JSON.stringify(json);
    });
  const splices = fc
    .tuple(place, fc.nat(20), fc.string({ maxLength: 3 }))
    .map(([at, length, insert]) => text.slice(0, at % text.length) + insert + text.slice((at % text.length) + length));
  return fc.oneof({ arbitrary: edits, weight: 3 }, splices);
}
