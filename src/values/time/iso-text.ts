import { DAY, HOUR, MINUTE, wallClock } from './calendar.ts';
import { fractionText, twoDigits, yearText } from './digits.ts';

/** The date so many days after 1 January 1970. */
export function isoDate(days: number): string {
  const { year, month, day } = wallClock(days * DAY);
  return `${yearText(year)}-${twoDigits(month)}-${twoDigits(day)}`;
}

/** A time of day, or a longer span, with as many of 0, 3, 6 or 9 decimal places as it needs. */
export function isoTime(seconds: number, nanos: number): string {
  const places = nanos === 0 ? 0 : nanos % 1e6 === 0 ? 3 : nanos % 1e3 === 0 ? 6 : 9;
  const parts = [Math.floor(seconds / HOUR), Math.floor(seconds / MINUTE) % 60, seconds % MINUTE];
  return parts.map(twoDigits).join(':') + fractionText(nanos, places);
}
