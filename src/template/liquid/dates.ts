// Date filters that print the same thing in every time zone. LiquidJS reads `2024-03-01` as
// midnight UTC and prints it in local time, which is a day early west of UTC.
import { defaultOptions, filters, toValue } from "liquidjs";
import type { FilterHandler } from "./guards.ts";

const MINUTE = 60_000;
const ISO_DATE = /^\d{4}-\d\d(-\d\d)?$/;
const WRITTEN_OFFSET = /:\d\d(?:\.\d+)? ?(?:GMT|UTC)?([+-])(\d\d):?(\d\d)$/;
/** The conversions that depend on the zone. `%%` is matched so that it is skipped. */
const ZONE_CONVERSION = /%%|%[-_0^#]?(:?)([zZs])/g;
/** The conversions for hours and minutes, in the same way. */
const CLOCK_CONVERSION = /%%|%[-_0^#:]*\d*[HIklMpPrRTX]/g;
/** A day far from the start and the end of summer time. */
const ORDINARY_DAY = "2021-06-15";

interface Moment {
  /** Milliseconds since 1970. */
  readonly time: number;
  /** Minutes ahead of UTC. */
  readonly offset: number;
}

/** A time without a zone is taken as UTC. Returns undefined for "now", and for what is not a date. */
function momentOf(value: unknown): Moment | undefined {
  if (typeof value !== "number" && typeof value !== "string") return undefined;
  const text = String(value).trim();
  const isSeconds = typeof value === "number" || /^\d+$/.test(text);
  const [, sign, hours, minutes] = WRITTEN_OFFSET.exec(text) ?? [];
  const offset = sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) : 0;
  const hasZone =
    sign !== undefined || ISO_DATE.test(text) || /\d ?(Z|GMT|UTC?|[ECMP][SD]T)\b/i.test(text);
  const inUtc = /^\d{4}-\d\d-\d\dT/.test(text) ? `${text}Z` : `${text} UTC`;
  const time = isSeconds ? Number(text) * 1000 : Date.parse(hasZone ? text : inUtc);
  return Number.isNaN(new Date(time + offset * MINUTE).getTime()) ? undefined : { time, offset };
}

/** Has no zone, so LiquidJS both reads and prints it as local time, and nothing shifts. */
function wallClock({ time, offset }: Moment): string {
  return new Date(time + offset * MINUTE).toISOString().slice(0, -"Z".length);
}

function withZoneFilledIn(format: string, { time, offset }: Moment): string {
  const digits = (value: number): string => String(Math.floor(value)).padStart(2, "0");
  return format.replace(ZONE_CONVERSION, (conversion, colon: string, letter?: string) => {
    if (letter === undefined) return conversion;
    if (letter === "s") return String(Math.floor(time / 1000));
    if (letter === "Z" && offset === 0) return "UTC";
    const size = Math.abs(offset);
    return `${offset < 0 ? "-" : "+"}${digits(size / 60)}${colon}${digits(size % 60)}`;
  });
}

const standard = (name: string): FilterHandler => filters[name] as FilterHandler;

/** A time zone argument converts a time. It leaves a date without a time as it is. */
const date: FilterHandler = function (value, format, zone) {
  const isDay = /^(?=.*\d{4})(?![\d.]+$)[^:]+$/.test(String(value));
  const moment = zone === undefined || isDay ? momentOf(value) : undefined;
  if (!moment) return standard("date").call(this, value, format, zone);
  const pattern = String(toValue(format) ?? defaultOptions.dateFormat);
  const local = wallClock(moment);
  // The local zone may skip this time of day when summer time starts, so it is printed for another day.
  const clock = ORDINARY_DAY + local.slice(local.indexOf("T"));
  const filledIn = withZoneFilledIn(pattern, moment).replace(CLOCK_CONVERSION, (conversion) =>
    conversion === "%%" ? conversion : String(standard("date").call(this, clock, conversion)),
  );
  return standard("date").call(this, local, filledIn);
};

function withFormat(format: string): FilterHandler {
  return function (value) {
    return date.call(this, value, format);
  };
}

function onWallClock(name: string): FilterHandler {
  return function (value, ...args) {
    const moment = momentOf(value);
    return standard(name).call(this, moment ? wallClock(moment) : value, ...args);
  };
}

export const dateFilters: Readonly<Record<string, FilterHandler>> = {
  date,
  date_to_xmlschema: withFormat("%Y-%m-%dT%H:%M:%S%:z"),
  date_to_rfc822: withFormat("%a, %d %b %Y %H:%M:%S %z"),
  date_to_string: onWallClock("date_to_string"),
  date_to_long_string: onWallClock("date_to_long_string"),
};
