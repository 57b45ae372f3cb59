// strftime in the C locale.

const DAY = 86_400_000;
const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS = "January February March April May June July August September October November December".split(" ");

/** The fields of Lua's date table, and the zone's minutes east of Greenwich. */
export type Calendar = Record<
  "year" | "month" | "day" | "hour" | "min" | "sec" | "wday" | "yday" | "offset",
  number
> & {
  isdst: boolean;
  /** The same reading of the clock in UTC. */
  wall: Date;
};

function dayOfYear(wall: Date): number {
  const newYear = new Date(wall);
  newYear.setUTCMonth(0, 1);
  return Math.round((wall.getTime() - newYear.getTime()) / DAY) + 1;
}

export function calendarOf(moment: Date, utc: boolean): Calendar {
  const offset = utc ? 0 : -moment.getTimezoneOffset();
  const wall = new Date(moment.getTime() + offset * 60_000);
  const year = wall.getUTCFullYear();
  const standard = Math.min(...[0, 6].map((month) => -new Date(year, month, 1).getTimezoneOffset()));
  return {
    year,
    month: wall.getUTCMonth() + 1,
    day: wall.getUTCDate(),
    hour: wall.getUTCHours(),
    min: wall.getUTCMinutes(),
    sec: wall.getUTCSeconds(),
    wday: wall.getUTCDay() + 1,
    yday: dayOfYear(wall),
    isdst: !utc && offset > standard,
    offset,
    wall,
  };
}

const pad = (n: number, width = 2, fill = "0"): string => String(Math.floor(n)).padStart(width, fill);
const sinceMonday = (date: Calendar): number => (date.wday + 5) % 7;
/** An ISO week belongs to the year of its Thursday. */
const thursday = (date: Calendar): Date => new Date(date.wall.getTime() + (3 - sinceMonday(date)) * DAY);
const zone = ({ offset }: Calendar): string =>
  (offset < 0 ? "-" : "+") + pad(Math.abs(offset) / 60) + pad(Math.abs(offset) % 60);

/** A string stands for other conversions. */
const CONVERSIONS: Readonly<Record<string, string | ((date: Calendar) => string)>> = {
  a: (date) => DAYS[date.wday - 1]?.slice(0, 3),
  A: (date) => DAYS[date.wday - 1],
  b: (date) => MONTHS[date.month - 1]?.slice(0, 3),
  B: (date) => MONTHS[date.month - 1],
  c: "%a %b %e %T %Y",
  C: (date) => pad(date.year / 100),
  d: (date) => pad(date.day),
  D: "%m/%d/%y",
  e: (date) => pad(date.day, 2, " "),
  F: "%Y-%m-%d",
  g: (date) => pad(thursday(date).getUTCFullYear() % 100),
  G: (date) => String(thursday(date).getUTCFullYear()),
  h: "%b",
  H: (date) => pad(date.hour),
  I: (date) => pad(date.hour % 12 || 12),
  j: (date) => pad(date.yday, 3),
  m: (date) => pad(date.month),
  M: (date) => pad(date.min),
  n: "\n",
  p: (date) => (date.hour < 12 ? "AM" : "PM"),
  r: "%I:%M:%S %p",
  R: "%H:%M",
  S: (date) => pad(date.sec),
  t: "\t",
  T: "%H:%M:%S",
  u: (date) => String(sinceMonday(date) + 1),
  U: (date) => pad((date.yday + 7 - date.wday) / 7),
  V: (date) => pad((dayOfYear(thursday(date)) + 6) / 7),
  w: (date) => String(date.wday - 1),
  W: (date) => pad((date.yday + 6 - sinceMonday(date)) / 7),
  x: "%D",
  X: "%T",
  y: (date) => pad(date.year % 100),
  Y: (date) => String(date.year),
  z: zone,
  Z: (date) => (date.offset === 0 ? "GMT" : zone(date)),
  "%": "%",
};

/** The text for the conversion with this letter, if there is one. */
export function formatDate(letter: string, date: Calendar): string | undefined {
  const conversion: (typeof CONVERSIONS)[string] | undefined = CONVERSIONS[letter];
  if (typeof conversion !== "string") return conversion?.(date);
  return conversion.replace(/%(.)/g, (_, inner) => formatDate(inner, date) ?? "");
}
