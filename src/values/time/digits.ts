import { HOUR, MINUTE } from './calendar.ts';

let pairs: readonly string[] | undefined;

/** A whole number that is not negative, with at least two digits. */
export function twoDigits(value: number): string {
  pairs ??= Array.from({ length: 100 }, (_, each) => String(each).padStart(2, '0'));
  return pairs[value] ?? String(value);
}

export function yearText(year: number): string {
  if (year >= 1000) return String(year);
  return (year < 0 ? '-' : '') + String(Math.abs(year)).padStart(4, '0');
}

/** The point and the first `places` digits of a fraction of a second; nothing for no places. */
export function fractionText(nanos: number, places: number): string {
  return places <= 0 ? '' : `.${String(nanos).padStart(9, '0').slice(0, places)}`;
}

/** An offset from UTC as `+0530`, with `separator` before the minutes. */
export function offsetText(offset: number, separator = ''): string {
  const size = Math.abs(offset);
  const [hours, minutes] = [Math.floor(size / HOUR), Math.floor(size / MINUTE) % 60];
  return (offset < 0 ? '-' : '+') + twoDigits(hours) + separator + twoDigits(minutes);
}

/** The seconds that `+2`, `+0200`, `-03:30` or `-04:56:02` stands for, wherever in `text` it is; 0 if nowhere. */
export function parseOffset(text: string): number {
  const match = /([-+])(\d\d??)(?::?(\d\d)(?::(\d\d))?)?(?!\d)/.exec(text);
  if (!match) return 0;
  const [, sign, hours, minutes = 0, seconds = 0] = match;
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds);
  return sign === '-' ? -size : size;
}
