import { didYouMean } from "../core/errors.js";
import { checkVec3 } from "../core/schema/check.js";
import { describeValue } from "../core/values/data.js";
import type { Vec3 } from "../core/values/vec3.js";

/** The named colours of CSS. */
const NAMES: readonly string[] = `aliceblue antiquewhite aqua aquamarine azure beige bisque black blanchedalmond blue
  blueviolet brown burlywood cadetblue chartreuse chocolate coral cornflowerblue cornsilk crimson cyan darkblue darkcyan
  darkgoldenrod darkgray darkgreen darkgrey darkkhaki darkmagenta darkolivegreen darkorange darkorchid darkred darksalmon
  darkseagreen darkslateblue darkslategray darkslategrey darkturquoise darkviolet deeppink deepskyblue dimgray dimgrey
  dodgerblue firebrick floralwhite forestgreen fuchsia gainsboro ghostwhite gold goldenrod gray green greenyellow grey
  honeydew hotpink indianred indigo ivory khaki lavender lavenderblush lawngreen lemonchiffon lightblue lightcoral
  lightcyan lightgoldenrodyellow lightgray lightgreen lightgrey lightpink lightsalmon lightseagreen lightskyblue
  lightslategray lightslategrey lightsteelblue lightyellow lime limegreen linen magenta maroon mediumaquamarine
  mediumblue mediumorchid mediumpurple mediumseagreen mediumslateblue mediumspringgreen mediumturquoise mediumvioletred
  midnightblue mintcream mistyrose moccasin navajowhite navy oldlace olive olivedrab orange orangered orchid
  palegoldenrod palegreen paleturquoise palevioletred papayawhip peachpuff peru pink plum powderblue purple
  rebeccapurple red rosybrown royalblue saddlebrown salmon sandybrown seagreen seashell sienna silver skyblue slateblue
  slategray slategrey snow springgreen steelblue tan teal thistle tomato turquoise violet wheat white whitesmoke yellow
  yellowgreen`.split(/\s+/);

const NOTATION = /^(#[\da-f]{3}|#[\da-f]{6}|(rgb|hsl)\(\s*[\d.]+%?(\s*,\s*[\d.]+%?){2}\s*\))$/i;
const FORMS = 'must be a colour: a name such as "red", "#ff8800", or {red, green, blue} with each from 0 to 1';

/** A colour stays as it was written: a string that CSS understands, or a vector. */
export function parseColor(value: unknown): string | Vec3 {
  if (typeof value === "string") {
    if (NOTATION.test(value) || NAMES.includes(value.toLowerCase())) return value;
    const hint = didYouMean(value, [...NAMES, ...(NOTATION.test(`#${value}`) ? [`#${value}`] : [])]);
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
