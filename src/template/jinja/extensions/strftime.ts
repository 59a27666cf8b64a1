// Python's `strftime` on Linux, in the C locale.
import { replaceMatches } from "../budget.ts";
import { unsupported } from "../errors.ts";
import { table } from "../python/arguments.ts";

type Time = Temporal.ZonedDateTime;

const DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");
const MONTHS =
  "January February March April May June July August September October November December".split(
    " ",
  );

const SHORTHANDS = table({
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  T: "%H:%M:%S",
  x: "%m/%d/%y",
  X: "%H:%M:%S",
});

const NUMBERS = table<(time: Time) => [value: number, width: number, fill?: string]>({
  C: (time) => [Math.floor(time.year / 100), 2],
  d: (time) => [time.day, 2],
  e: (time) => [time.day, 2, " "],
  G: (time) => [time.yearOfWeek ?? time.year, 4],
  g: (time) => [(time.yearOfWeek ?? time.year) % 100, 2],
  H: (time) => [time.hour, 2],
  I: (time) => [time.hour % 12 || 12, 2],
  j: (time) => [time.dayOfYear, 3],
  k: (time) => [time.hour, 2, " "],
  l: (time) => [time.hour % 12 || 12, 2, " "],
  m: (time) => [time.month, 2],
  M: (time) => [time.minute, 2],
  s: (time) => [epochSeconds(time), 1],
  S: (time) => [time.second, 2],
  u: (time) => [time.dayOfWeek, 1],
  U: (time) => [Math.floor((time.dayOfYear + 6 - (time.dayOfWeek % 7)) / 7), 2],
  V: (time) => [time.weekOfYear ?? 0, 2],
  w: (time) => [time.dayOfWeek % 7, 1],
  W: (time) => [Math.floor((time.dayOfYear + 7 - time.dayOfWeek) / 7), 2],
  y: (time) => [time.year % 100, 2],
  Y: (time) => [time.year, 4],
});

const WORDS = table<(time: Time) => string | undefined>({
  a: (time) => DAYS[time.dayOfWeek - 1]?.slice(0, 3),
  A: (time) => DAYS[time.dayOfWeek - 1],
  b: (time) => MONTHS[time.month - 1]?.slice(0, 3),
  B: (time) => MONTHS[time.month - 1],
  f: (time) => String(time.millisecond * 1000 + time.microsecond).padStart(6, "0"),
  h: (time) => MONTHS[time.month - 1]?.slice(0, 3),
  n: () => "\n",
  p: (time) => (time.hour < 12 ? "AM" : "PM"),
  P: (time) => (time.hour < 12 ? "am" : "pm"),
  t: () => "\t",
  z: (time) => time.offset.replaceAll(":", ""),
  Z: zoneAbbreviation,
  "%": () => "%",
});

/** Python reads the fields as local time, so in another zone its result is not the real instant. */
function epochSeconds(time: Time): number {
  const isLocal = time.equals(time.withTimeZone(Temporal.Now.timeZoneId()));
  if (!isLocal) unsupported("%s in a time zone other than the local one");
  return Math.floor(time.epochMilliseconds / 1000);
}

/** Intl lacks most of the abbreviations that Python reads from the time zone database. */
function zoneAbbreviation(time: Time): string | undefined {
  if (/^(Etc\/)?UTC$/.test(time.timeZoneId)) return "UTC";
  for (const locale of ["en-US", "en-GB"]) {
    const name = time.toLocaleString(locale, { timeZoneName: "short" }).split(" ").at(-1);
    const isAmerican = time.timeZoneId.startsWith("America/") && /^[ECMP][SD]T$/.test(name ?? "");
    const isEuropean = time.timeZoneId.startsWith("Europe/") && /^[CE]ES?T$/.test(name ?? "");
    const isBritish = time.timeZoneId === "Europe/London" && /^(GMT|BST)$/.test(name ?? "");
    if (isAmerican || isEuropean || isBritish) return name;
  }
  return undefined;
}

export function strftime(time: Time, format: string): string {
  return replaceMatches(format, /%([-_0]?)(.?)|\0/gs, ([whole, flag, letter = ""]) => {
    const number = NUMBERS.get(letter)?.(time);
    if (number) {
      const [value, width, fill = "0"] = number;
      return String(value).padStart(flag === "-" ? 0 : width, flag === "_" ? " " : flag || fill);
    }
    const shorthand = SHORTHANDS.get(letter);
    const text = shorthand ? strftime(time, shorthand) : WORDS.get(letter)?.(time);
    const isZone = whole === "%Z";
    return (!flag && text) || unsupported(`${whole} in ${isZone ? time.timeZoneId : "a format"}`);
  });
}
