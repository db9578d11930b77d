import {
  HOUR,
  isOnCalendar,
  MONTH_NAMES,
  type WallClock,
  WEEKDAY_NAMES,
  wallClock,
  wallSeconds,
  yearOfTwoDigits,
} from './calendar.ts';
import { parseOffset } from './digits.ts';
import { nanosOfFraction } from './instant.ts';
import { offsetCalled, type Zone } from './zone.ts';

export type DayOrder = 'dmy' | 'mdy';

/** A date as someone wrote it. */
export interface WrittenDate {
  /** Its `wallSeconds` under each order of day and month, or `undefined` where that order makes no date of it. */
  walls: Readonly<Record<DayOrder, number | undefined>>;
  hasTime: boolean;
  nanos: number;
  /** How many decimal places the second had. */
  places: number;
  /** Seconds ahead of UTC, if the text says. */
  offset: number | undefined;
}

type CalendarDay = Pick<WallClock, 'year' | 'month' | 'day'>;
type TimeOfDay = Pick<WallClock, 'hour' | 'minute' | 'second'> & { fraction: string };

/** Hours ahead of UTC: the names of RFC 5322, and others that have one common meaning. */
const ZONE_HOURS: Readonly<Record<string, number>> = {
  ...{ Z: 0, UT: 0, UTC: 0, GMT: 0, EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 },
  ...{ WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, MSK: 3, JST: 9, KST: 9, HKT: 8, SGT: 8 },
  ...{ AWST: 8, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13, AKST: -9, AKDT: -8, HST: -10 },
};

const LONGEST_DATE = 100;
const EPOCH = /^(\d{9,10})(?:(\d{3}|\d{6}|\d{9})|\.(\d+))?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:[T_ ]?(\d\d)(\d\d)(\d\d)?(?=$|[.,Z+-]))?/;
const TIME = new RegExp(
  [
    String.raw`(?:^|(?<=\d)[T_:]|\s)(?<hour>\d\d?)`,
    String.raw`(?::(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?|(?= ?[ap]\.?m\b))`,
    String.raw`(?: ?(?<half>[ap])\.?m\b\.?)?`,
    // Such a word is a zone; no month or weekday looks like one.
    String.raw`(?: ?(?<name>Z|UTC?|MSK|(?!OCT|SAT|SEPT)[A-Z]{2,4}T)\b)?`,
    String.raw`(?: ?(?<offset>[-+](?:[01]?\d|2[0-3])(?::?[0-5]\d)?)(?!\d)(?: [A-Z]{3,5}$| ?\([^)]*\)$|\[[^\]]*\]$)?)?`,
  ].join(''),
  'i',
);
const WORD = /\d+(?:st|nd|rd|th)\b|\d+|[a-z]+|[^\s,./-]/g;
const DIGITS_ONLY = /^(\d{1,4})([-/. ])(\d\d?)\2(\d{1,4})$/;
const FILLERS = ['at', 'of', 'on', 'the'];
const MIDNIGHT: TimeOfDay = { hour: 0, minute: 0, second: 0, fraction: '' };

/** The position of the name that `word` is, or is short for; -1 if there is none. */
function indexAmong(names: readonly string[], word: string): number {
  return word.length < 3 ? -1 : names.findIndex((name) => name.toLowerCase().startsWith(word));
}

function yearOf(digits: string): number {
  if (/^\d\d$/.test(digits)) return yearOfTwoDigits(Number(digits));
  return /^\d{4}$/.test(digits) ? Number(digits) : Number.NaN;
}

function dayWithNamedMonth(text: string): CalendarDay | undefined {
  const words = (text.toLowerCase().match(WORD) ?? []).filter(
    (word) => !FILLERS.includes(word) && indexAmong(WEEKDAY_NAMES, word) < 0,
  );
  const numbers = words.filter((word) => /^\d/.test(word));
  const month = indexAmong(MONTH_NAMES, words.find((word) => !/^\d/.test(word)) ?? '') + 1;
  if (words.length !== 3 || numbers.length !== 2) return undefined;
  const [day, year] = /^\d{4}$/.test(numbers[0]) ? numbers.reverse() : numbers;
  return { year: yearOf(year), month, day: Number.parseInt(day, 10) };
}

/** The day that `text` names if days come before months, and then if they come after. One day serves for both. */
function daysOf(text: string): CalendarDay[] {
  const match = DIGITS_ONLY.exec(text);
  if (match === null) {
    const named = dayWithNamedMonth(text);
    if (named) return [named];
    const [, weekday, rest] = /^([a-z]+)[,. ]+(.*)$/i.exec(text) ?? [];
    return weekday && indexAmong(WEEKDAY_NAMES, weekday.toLowerCase()) >= 0 ? daysOf(rest) : [];
  }
  const [first, second, third] = [match[1], match[3], match[4]];
  if (first.length === 4) return [{ year: Number(first), month: Number(second), day: Number(third) }];
  const year = yearOf(third);
  return [
    { year, month: Number(second), day: Number(first) },
    { year, month: Number(first), day: Number(second) },
  ];
}

function timeOf({
  hour,
  minute = '0',
  second = '0',
  fraction = '',
  half,
}: Record<string, string>): TimeOfDay | undefined {
  if (half !== undefined && Number(hour) > 12) return undefined;
  const hourOfDay = half === undefined ? Number(hour) : (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0);
  return { hour: hourOfDay, minute: Number(minute), second: Number(second), fraction };
}

function written(days: readonly CalendarDay[], time: TimeOfDay): WrittenDate | undefined {
  const { hour, minute, second, fraction } = time;
  const readings = days.map(({ year, month, day }) => {
    const clock = { year, month, day, hour, minute, second };
    return !Number.isNaN(year) && isOnCalendar(clock) ? wallSeconds(clock) : undefined;
  });
  const walls = { dmy: readings[0], mdy: readings.at(-1) };
  if (walls.dmy === undefined && walls.mdy === undefined) return undefined;
  const places = Math.min(fraction.length, 9);
  return { walls, hasTime: time !== MIDNIGHT, nanos: nanosOfFraction(fraction), places, offset: undefined };
}

function fromEpoch([, seconds, smallerUnits, decimals]: RegExpExecArray): WrittenDate | undefined {
  const clock = wallClock(Number(seconds));
  const date = written([clock], { ...clock, fraction: smallerUnits ?? decimals ?? '' });
  return date && { ...date, offset: 0 };
}

function withSeparators(text: string): string {
  return text.replace(COMPACT, (_, year, month, day, hour, minute, second = '00') =>
    hour === undefined ? `${year}-${month}-${day}` : `${year}-${month}-${day}T${hour}:${minute}:${second}`,
  );
}

function offsetNamed(name: string, wall: number, zone: Zone): number | undefined {
  const hours = ZONE_HOURS[name];
  if (hours === 0) return 0;
  return offsetCalled(name, wall, zone) ?? (hours === undefined ? undefined : hours * HOUR);
}

/**
 * Reads a date, with or without a time, in any common spelling, or a count since 1970 in seconds down to nanoseconds.
 * An abbreviation that `zone` uses has the meaning that it has there.
 */
export function readAnyDate(untrimmed: string, zone: Zone): WrittenDate | undefined {
  if (untrimmed.length > LONGEST_DATE) return undefined;
  const trimmed = untrimmed.trim().replace(/\s{2,}|[^\S ]/g, ' ');
  const epoch = EPOCH.exec(trimmed);
  if (epoch) return fromEpoch(epoch);
  const text = withSeparators(trimmed);
  const match = TIME.exec(text);
  if (match?.groups === undefined) return written(daysOf(text), MIDNIGHT);

  const time = timeOf(match.groups);
  const rest = `${text.slice(0, match.index)} ${text.slice(match.index + match[0].length)}`;
  const date = time && written(daysOf(rest.replace(/^[ ,]+|(?: at|[ ,@-])+$/g, '')), time);
  if (date === undefined) return undefined;
  const { name, offset } = match.groups;
  if (offset !== undefined) {
    date.offset = parseOffset(offset);
  } else if (name !== undefined) {
    date.offset = offsetNamed(name.toUpperCase(), date.walls.dmy ?? date.walls.mdy ?? 0, zone);
    if (date.offset === undefined) return undefined;
  }
  return date;
}
