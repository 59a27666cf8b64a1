// Cookiecutter's `{% now %}` tag, which follows the arrow library.
import { quoted } from "../../../base/format.ts";
import { raise, unsupported } from "../errors.ts";
import { builtin, table, textArgument } from "../python/arguments.ts";
import { parseDecimal } from "../python/numbers.ts";
import { split, strip } from "../python/text.ts";
import type { Builtin, Value } from "../python/values.ts";
import { strftime } from "./strftime.ts";

const MONTHS_IN = table({ years: 12, quarters: 3, months: 1 });
const MICROSECONDS_IN = table({
  weeks: 7 * 86_400e6,
  days: 86_400e6,
  hours: 3600e6,
  minutes: 60e6,
  seconds: 1e6,
  microseconds: 1,
});

function inZone(now: Date, zone: Value, localZone: string | undefined): Temporal.ZonedDateTime {
  const written = zone === null ? "local" : textArgument(zone);
  const name = written === "local" ? (localZone ?? written) : written;
  const instant = Temporal.Instant.fromEpochMilliseconds(now.getTime());
  if (name === "local") return instant.toZonedDateTimeISO(Temporal.Now.timeZoneId());
  if (name === "utc" || name === "Z") return instant.toZonedDateTimeISO("UTC");
  try {
    const time = instant.toZonedDateTimeISO(name);
    // Temporal also accepts a name in the wrong case, or a whole date.
    if (time.timeZoneId === name || /^[+-]\d\d(\d\d)?$/.test(name)) return time;
  } catch {
    // Reported below.
  }
  return raise(
    `unknown time zone ${quoted(name)}`,
    'Use "utc", "local" or a name like "Europe/Paris".',
  );
}

/** `offsets` is like "days=2, hours=3". As in arrow, hours move the wall clock, not the instant. */
function shifted(
  time: Temporal.ZonedDateTime,
  sign: string,
  offsets: string,
): Temporal.ZonedDateTime {
  const amounts = new Map<string, number>();
  for (const offset of split(offsets, ",")) {
    const [unit = "", text = "", ...extra] = split(offset, "=").map((part) => strip(part));
    const amount = extra.length === 0 ? parseDecimal(sign + text) : undefined;
    amounts.set(unit, amount ?? raise(`${quoted(offset)} is not an offset like "days=2"`));
  }
  let [months, microseconds] = [0, 0];
  for (const [unit, amount] of amounts) {
    const size = MONTHS_IN.get(unit) ?? MICROSECONDS_IN.get(unit);
    if (size === undefined)
      raise(`unknown unit of time ${quoted(unit)}`, "Use a plural, like days.");
    if (!Number.isSafeInteger(MONTHS_IN.has(unit) ? amount : amount * size)) {
      unsupported(`an offset of ${amount} ${unit}`);
    }
    if (MONTHS_IN.has(unit)) months += amount * size;
    else microseconds += amount * size;
  }
  const moved = time.toPlainDateTime().add({ months }).add({ microseconds });
  if (moved.year < 1000 || moved.year > 9999) unsupported(`the year ${moved.year}`);
  return moved.toZonedDateTime(time.timeZoneId);
}

export function nowFunction(clock: Date, localZone?: string): Builtin {
  return builtin("zone format sign? offsets?", (zone, format, sign, offsets) => {
    const now = inZone(clock, zone, localZone);
    const time =
      sign === undefined ? now : shifted(now, textArgument(sign), textArgument(offsets ?? null));
    const pattern = format === null ? "%Y-%m-%d" : textArgument(format);
    if (time.timeZoneId !== localZone) return strftime(time, pattern);
    // `strftime` allows %s only in this machine's zone, for which `localZone` stands in.
    const seconds = String(Math.floor(time.epochMilliseconds / 1000));
    return strftime(
      time,
      pattern.replace(/%[%s]/g, (code) => (code === "%s" ? seconds : code)),
    );
  });
}
