// Numbers, periods and minutes, for people. A book's times have no zone, so all are worked out as UTC.
import type { Calendar, Line, Order, Shift } from "./types";
import { language, t } from "./words";

export const DAY = 1440;
const locale = (): string => (language() === "ko" ? "ko-KR" : "en-GB");

const numberFormats = new Map<string, Intl.NumberFormat>();
function figure(value: number, least: number, most: number): string {
  const key = `${language()} ${least} ${most}`;
  const format =
    numberFormats.get(key) ??
    new Intl.NumberFormat(locale(), { minimumFractionDigits: least, maximumFractionDigits: most });
  numberFormats.set(key, format);
  return format.format(value);
}

export const number = (value: number, decimals = 6): string => figure(value, 0, decimals);
export const money = (value: number): string => figure(value, 2, 2);
export const costChange = (change: number): string =>
  Math.abs(change) < 0.005
    ? t("The plan's cost stays the same.")
    : t(change > 0 ? "The plan's cost rises by {cost}." : "The plan's cost falls by {cost}.", {
        cost: money(Math.abs(change)),
      });
export const percent = (share: number, decimals = 0): string => `${number(100 * share, decimals)}%`;
export const wallTime = (time: string): string =>
  new Date(time).toLocaleString(locale(), { dateStyle: "medium", timeStyle: "short" });

const at = (calendar: Calendar, minute: number): Date =>
  new Date(Date.parse(`${calendar.start}T00:00Z`) + minute * 60_000);
const formats = new Map<string, Intl.DateTimeFormat>();
function day(date: Date, options: Intl.DateTimeFormatOptions): string {
  const key = JSON.stringify([locale(), options]);
  const format = formats.get(key) ?? new Intl.DateTimeFormat(locale(), { timeZone: "UTC", ...options });
  formats.set(key, format);
  return format.format(date).replace(",", "");
}

export const shortDate = (date: Date): string => day(date, { weekday: "short", day: "numeric", month: "short" });

/** Days count from 0 at the tables' start. */
export const dayName = (calendar: Calendar, days: number): string =>
  calendar.start ? shortDate(at(calendar, days * DAY)) : t("day {n}", { n: days + 1 });
/** A day's last minute is 24:00, as it belongs to the period that it ends. */
export const dayOf = (minute: number): number => (minute === 0 ? 0 : Math.floor((minute - 1) / DAY));
export const clockTime = (within: number): string =>
  [Math.floor(within / 60), within % 60].map((part) => String(part).padStart(2, "0")).join(":");

const timeOfDay = (calendar: Calendar, days: number, minute: number): string =>
  `${dayName(calendar, days)} ${clockTime(minute - days * DAY)}`;

export const moment = (calendar: Calendar, minute: number): string => timeOfDay(calendar, dayOf(minute), minute);

/** For something that starts then: midnight is 00:00 of the day that begins. */
export const startMoment = (calendar: Calendar, minute: number): string =>
  timeOfDay(calendar, Math.floor(minute / DAY), minute);

export function period(calendar: Calendar, n: number, style: "short" | "usual" | "long" = "usual"): string {
  if (!calendar.start) return style === "short" ? String(n) : t("period {n}", { n });
  if (calendar.period_minutes < DAY) return moment(calendar, n * calendar.period_minutes);
  const date = at(calendar, n * calendar.period_minutes - 1);
  if (style === "short") return day(date, { day: "numeric", month: "short" });
  if (style === "long") return day(date, { weekday: "long", day: "numeric", month: "long" });
  return day(date, { weekday: "short", day: "numeric", month: "short", year: "numeric" });
}

export const periods = (calendar: Calendar): number[] =>
  Array.from({ length: calendar.periods }, (_, index) => index + 1);

/** A period as a form's field holds it, and as the API takes it. */
export function periodValue(calendar: Calendar, n: number): string {
  if (!calendar.start) return String(n);
  const isHourly = calendar.period_minutes < DAY;
  return at(calendar, n * calendar.period_minutes - (isHourly ? 0 : 1))
    .toISOString()
    .slice(0, isHourly ? 16 : 10);
}

export function periodOfValue(calendar: Calendar, value: string): number {
  if (!calendar.start) return Number(value);
  const minute =
    (Date.parse(value.includes("T") ? `${value}Z` : `${value}T23:59Z`) - at(calendar, 0).getTime()) / 60_000;
  return Math.ceil(minute / calendar.period_minutes);
}

export function duration(minutes: number): string {
  const parts = [
    minutes >= DAY && t("{n}d", { n: Math.floor(minutes / DAY) }),
    minutes % DAY >= 60 && t("{n}h", { n: Math.floor((minutes % DAY) / 60) }),
    (minutes % 60 > 0 || minutes === 0) && t("{n}m", { n: minutes % 60 }),
  ];
  return parts.filter(Boolean).join(" ");
}

export const lines = (calendar: Calendar, all: Line[]): string =>
  all
    .map((line) => t("{quantity} by {date}", { quantity: number(line.quantity), date: period(calendar, line.period) }))
    .join(", ");

export const promise = (calendar: Calendar, order: Order): string =>
  [
    lines(calendar, order.lines),
    order.unplanned > 0 && t("{quantity} without a date", { quantity: number(order.unplanned) }),
  ]
    .filter(Boolean)
    .join(", ");

export const shift = (calendar: Calendar, { opens_minute: opens, closes_minute: closes }: Shift): string =>
  closes - opens > DAY
    ? period(calendar, Math.ceil(closes / calendar.period_minutes))
    : `${startMoment(calendar, opens)}–${clockTime(((closes - 1) % DAY) + 1)}`;

export const withRecipeOrMode = (text: string, { recipe, mode }: { recipe?: string; mode?: string }): string =>
  (recipe ?? mode) ? `${text} (${recipe ?? mode})` : text;

export const route = (site: string, to: string | null | undefined): string =>
  to && to !== site ? `${site} → ${to}` : site;
