import { Color, SRGBColorSpace } from "three";
import { channelsOf } from "../../components/color.js";

/** From CSS text, of which three.js itself reads only some forms. */
export function colorOf(text: string): Color {
  const [red, green, blue] = channelsOf(text);
  return new Color().setRGB(red, green, blue, SRGBColorSpace);
}
