import NAMED from "color-name";
import { didYouMean } from "../core/errors.js";
import { checkVec3 } from "../core/schema/check.js";
import { Field, type FieldRules } from "../core/schema/field.js";
import { describeValue } from "../core/values/data.js";
import type { Vec3, Vec3Like } from "../core/values/vec3.js";

/** A colour stays as it was written: a string that CSS understands, or a vector. */
export type Color = string | Vec3;

/** Red, green, blue and alpha, each from 0 to 1. */
export type Channels = [number, number, number, number];

const NOTATION = /^(#[\da-f]{3}|#[\da-f]{6}|(rgb|hsl)\(\s*[\d.]+%?(\s*,\s*[\d.]+%?){2}\s*\))$/i;
const SEE_THROUGH = /^(|transparent|#[\da-f]{4}|#[\da-f]{8}|(rgb|hsl)a\(\s*[\d.]+%?(\s*,\s*[\d.]+%?){3}\s*\))$/i;
const FORMS = 'must be a colour: a name such as "red", "#ff8800", or {red, green, blue} with each from 0 to 1';

export function parseColor(value: unknown): Color {
  if (typeof value === "string") {
    if (NOTATION.test(value) || Object.hasOwn(NAMED, value.toLowerCase())) return value;
    const hint = didYouMean(value, [...Object.keys(NAMED), ...(NOTATION.test(`#${value}`) ? [`#${value}`] : [])]);
    throw new Error(`${FORMS}, got ${describeValue(value)}${hint}`);
  }
  let color: Vec3;
  try {
    color = checkVec3("color", value);
  } catch {
    throw new Error(`${FORMS}, got ${describeValue(value)}`);
  }
  const parts = [color.x, color.y, color.z];
  if (parts.every((part) => part >= 0 && part <= 1)) return color;
  throw new Error(`${FORMS}, got {${parts.join(", ")}}${Math.max(...parts) > 2 ? "; divide each by 255" : ""}`);
}

/** A colour on the screen, which may also have an alpha, or be "" for none. */
export function parsePaint(value: unknown): Color {
  return typeof value === "string" && SEE_THROUGH.test(value) ? value : parseColor(value);
}

export function colorField(initial: string, doc: string, parse = parseColor): Field<Color, string | Vec3Like, Color[]> {
  return new Field("custom", initial, { parse, luaType: "string|vec3|number[]", doc });
}

/** @internal */
export function isColor({ rules }: { readonly rules: FieldRules }): boolean {
  return rules.parse === parseColor || rules.parse === parsePaint;
}

export function channelsOf(color: Color): Channels {
  if (typeof color !== "string") return [color.x, color.y, color.z, 1];
  const text = color.toLowerCase();
  if (text.startsWith("#")) {
    const pairs = text.slice(1).match(text.length > 5 ? /../g : /./g) ?? [];
    return withAlpha(pairs.map((digits) => Number.parseInt(digits.padEnd(2, digits), 16) / 255));
  }
  if (Object.hasOwn(NAMED, text)) return withAlpha(NAMED[text as keyof typeof NAMED].map((part) => part / 255));
  const isHsl = text.startsWith("hsl");
  const units = isHsl ? [360, 100, 100, 1] : [255, 255, 255, 1];
  const parts = (text.match(/[\d.]+%?/g) ?? ["0", "0", "0", "0"]).map((part, index) => {
    const share = (Number.parseFloat(part) || 0) / (part.endsWith("%") ? 100 : units[index]);
    return isHsl && index === 0 ? share % 1 : Math.min(share, 1);
  });
  return isHsl ? fromHsl(withAlpha(parts)) : withAlpha(parts);
}

/** The colour as CSS text. */
export function cssOf(color: Color): string {
  return typeof color === "string" ? color : hexOf(channelsOf(color));
}

export function hexOf(channels: Channels): string {
  const bytes = channels.slice(0, channels[3] === 1 ? 3 : 4).map((part) => Math.round(part * 255));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

function withAlpha([red, green, blue, alpha = 1]: readonly number[]): Channels {
  return [red, green, blue, alpha];
}

function fromHsl([hue, saturation, lightness, alpha]: Channels): Channels {
  const reach = saturation * Math.min(lightness, 1 - lightness);
  const channel = (start: number): number => {
    const hour = (start + hue * 12) % 12;
    return lightness - reach * Math.max(-1, Math.min(hour - 3, 9 - hour, 1));
  };
  return [channel(0), channel(8), channel(4), alpha];
}
