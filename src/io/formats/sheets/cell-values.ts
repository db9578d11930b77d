import type { CellObject } from '@e965/xlsx';
import { DAY } from '../../../values/time/calendar.ts';
import { isoDate, isoTime } from '../../../values/time/iso-text.ts';
import type { Value } from '../../../values/value.ts';

/** How a workbook numbers its days. */
export type DateSystem = '1900' | '1904' | 'ods';
type TimeKind = 'date' | 'date and time' | 'time' | 'duration';

const DAY_MILLIS = DAY * 1000;
const SERIAL_OF_1970 = 25569;
const DAYS_FROM_1900_TO_1904 = 1462;
/** Excel gives this number to 29 February 1900, a day that never was. */
const FALSE_LEAP_DAY = 60;
/** The first day of the year 10000. */
const END_OF_CALENDAR = 2958466;

const ERRORS: Readonly<Record<number, string>> = {
  0: '#NULL!',
  7: '#DIV/0!',
  15: '#VALUE!',
  23: '#REF!',
  29: '#NAME?',
  36: '#NUM!',
  42: '#N/A',
  43: '#GETTING_DATA',
};

/** What a number format such as `d mmm yy` shows, if that is a date or a time. */
function timeKindOf(format: string): TimeKind | undefined {
  const unquoted = format.toLowerCase().replace(/"[^"]*"|[\\_*].|general|boolean/g, '');
  if (/\[(?:h+|m+|s+)\]/.test(unquoted)) return 'duration';
  const codes = unquoted.replace(/\[[^\]]*\]/g, '');
  // Digit placeholders, other than those of a fraction of a second, make any letters a unit or a currency.
  if (/[0#?]/.test(codes.replace(/s[.,]0+/g, 's'))) return undefined;
  if (/[hs]/.test(codes)) return /[yd]/.test(codes) ? 'date and time' : 'time';
  return /[ymd]/.test(codes) ? 'date' : undefined;
}

function clockText(millis: number): string {
  return millis < 0 ? `-${clockText(-millis)}` : isoTime(Math.floor(millis / 1000), (millis % 1000) * 1e6);
}

function dateText(serial: number, system: DateSystem): string {
  if (system === '1904') return isoDate(serial + DAYS_FROM_1900_TO_1904 - SERIAL_OF_1970);
  // Excel has no days before 1900. LibreOffice writes them without the false leap day; SheetJS adds it to those of ODS.
  const isShifted = serial < FALSE_LEAP_DAY && (serial > 0 || system === 'ods');
  return isoDate(serial + (isShifted ? 1 : 0) - SERIAL_OF_1970);
}

function timeText(serial: number, kind: TimeKind, system: DateSystem): string {
  const millis = Math.round(serial * DAY_MILLIS);
  if (kind === 'duration' || (kind === 'time' && serial < FALSE_LEAP_DAY)) return clockText(millis);
  const days = Math.floor(millis / DAY_MILLIS);
  const rest = millis - days * DAY_MILLIS;
  const date = dateText(days, system);
  return kind === 'date' && rest === 0 ? date : `${date}T${clockText(rest)}`;
}

/** Makes the function that gives a cell's value. */
export function cellReader(system: DateSystem): (cell: CellObject | undefined) => Value {
  const kinds = new Map<string, TimeKind | undefined>();
  return (cell) => {
    if (cell === undefined) return '';
    const { t: type, v: value, z: format } = cell;
    if (type === 'e') return ERRORS[value as number] ?? cell.w ?? '#ERROR!';
    if (value instanceof Date) return value.toISOString();
    if (typeof value !== 'number') return value ?? '';
    if (typeof format === 'string' && Math.abs(value) < END_OF_CALENDAR) {
      if (!kinds.has(format)) kinds.set(format, timeKindOf(format));
      const kind = kinds.get(format);
      if (kind) return timeText(value, kind, system);
    }
    // Adding zero turns -0, which is no int, into 0.
    return value + 0;
  };
}
