import { Color, SRGBColorSpace } from "three";

/** A colour as a `render` component may hold it: CSS text, or "{red, green, blue}". */
export function colorOf(text: string): Color {
  const numbers = text.match(/[\d.]+(e-\d+)?%?/g) ?? [];
  const parts = (...units: number[]): [number, number, number] => {
    const [a, b, c] = numbers.map((part, index) => Number.parseFloat(part) / (part.endsWith("%") ? 100 : units[index]));
    return [a, b, c];
  };
  // three.js reads only some of the ways to write these two.
  if (/^rgb/i.test(text)) return new Color().setRGB(...parts(255, 255, 255), SRGBColorSpace);
  if (/^hsl/i.test(text)) return new Color().setHSL(...parts(360, 100, 100), SRGBColorSpace);
  return text.startsWith("{") ? new Color().setRGB(...parts(1, 1, 1), SRGBColorSpace) : new Color(text);
}
