import { DAY, dayNumber, floorModulo, HOUR, MINUTE, wallClock } from './calendar.ts';
import { secondsAtOrAfterWall, type Zone } from './zone.ts';

/** A length of time to round down to. */
type Step = { seconds: number; months?: undefined } | { seconds?: undefined; months: number };

const WEEK = 7 * DAY;
const FIRST_MONDAY = 4 * DAY;
const UNIT_SECONDS: Readonly<Record<string, number>> = { s: 1, m: MINUTE, h: HOUR, d: DAY, w: WEEK };

/** Reads `15m` and its kin, with the units `s`, `m`, `h`, `d`, `w`, `mo` and `y`. */
export function parseStep(text: string): Step | undefined {
  const match = /^([1-9]\d{0,5})?(mo|[smhdwy])$/.exec(text);
  if (match === null) return undefined;
  const [count, unit] = [Number(match[1] ?? 1), match[2]];
  return unit in UNIT_SECONDS ? { seconds: count * UNIT_SECONDS[unit] } : { months: unit === 'y' ? count * 12 : count };
}

/** Steps within a day count from midnight, weeks from a Monday, other days from 1970, and months from a January. */
function floorWall(wall: number, { seconds, months }: Step): number {
  if (seconds === undefined) {
    const { year, month } = wallClock(wall);
    const first = Math.floor((year * 12 + month - 1) / months) * months;
    return dayNumber(Math.floor(first / 12), floorModulo(first, 12) + 1, 1) * DAY;
  }
  if (seconds <= DAY) return wall - (floorModulo(wall, DAY) % seconds);
  return wall - floorModulo(seconds % WEEK === 0 ? wall - FIRST_MONDAY : wall, seconds);
}

/** The start of the step that holds this many seconds since 1970, by the clocks of `zone`. */
export function floorTime(seconds: number, step: Step, zone: Zone): number {
  const offset = zone.offsetAt(seconds);
  const wall = floorWall(seconds + offset, step);
  // Keeping the offset where it can be kept leaves the two passes through a repeated hour apart.
  return zone.offsetAt(wall - offset) === offset ? wall - offset : secondsAtOrAfterWall(wall, zone);
}
