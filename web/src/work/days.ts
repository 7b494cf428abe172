// Weeks and days of the work list. Days count from 0 at the tables' start.
import { DAY, dayOf } from "../format";
import type { Book, Calendar } from "../types";

export const WEEK = 7;

export const lastDay = (calendar: Calendar): number => dayOf(calendar.periods * calendar.period_minutes);

/** The first day of the week that the clock is in: a Monday, unless the periods are weeks or have no dates. */
export function thisWeek(book: Book): number {
  const today = Math.min(Math.floor(book.clock.minute / DAY), lastDay(book));
  const weekdayOfStart = book.start && book.period_minutes <= DAY ? (new Date(book.start).getUTCDay() + 6) % WEEK : 0;
  return today - ((today + weekdayOfStart) % WEEK);
}

/** The periods that so many days cover, inside the horizon. */
export function periodsOf(calendar: Calendar, firstDay: number, days: number): { from: number; to: number } {
  const within = (period: number): number => Math.min(Math.max(period, 1), calendar.periods);
  return {
    from: within(Math.floor((firstDay * DAY) / calendar.period_minutes) + 1),
    to: within(Math.ceil(((firstDay + days) * DAY) / calendar.period_minutes)),
  };
}
