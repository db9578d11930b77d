import { CellKind, KIND_SHIFT } from '../record/chunk.ts';
import type { Rec } from '../record/record.ts';
import { excerpt } from '../support/printable.ts';
import { spellingOf, textOf } from '../values/format.ts';
import { inferValue } from '../values/infer.ts';
import { Boxed, isFloat, isNumeric, toDouble } from '../values/value.ts';
import type { DecimalComma, InputOptions } from './options.ts';

const WHOLE = String.raw`[-+]?(?:\d+|[1-9]\d{0,2}(?:[. '\u00a0\u202f]\d{3})+)`;
const WITH_COMMA = new RegExp(String.raw`^${WHOLE},\d+(?:[eE][-+]?\d+)?$`);
const WITHOUT_COMMA = new RegExp(`^${WHOLE}$`);
const MAY_BE_THOUSANDS = /^[-+]?[1-9]\d{0,2},\d{3}$/;
const MAY_BE_GROUPED = /^[-+]?[1-9]\d{0,2}\.\d{3}$/;
const HAS_THOUSANDS = /^[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:,\d{3}|\.\d+)$/;

/** What the first cells of a file with semicolons say of its commas. */
export function decimalCommasIn(cells: readonly string[]): DecimalComma {
  const isSure = (cell: string): boolean => WITH_COMMA.test(cell) && !MAY_BE_THOUSANDS.test(cell);
  return cells.some(isSure) && !cells.some((cell) => HAS_THOUSANDS.test(cell)) ? 'seen' : 'possible';
}

/** `text` with a decimal point and no thousands marks, if it is a number with a decimal comma. */
export function withDecimalPoint(text: string, rule: DecimalComma): string | undefined {
  const isNumber = WITH_COMMA.test(text) || (rule === 'given' && WITHOUT_COMMA.test(text));
  if (rule === 'never' || !isNumber || (rule === 'possible' && MAY_BE_THOUSANDS.test(text))) return undefined;
  return text.replace(/[. '\u00a0\u202f]/g, '').replace(',', '.');
}

/** Makes a function that turns a record's decimal commas into numbers. `note` must pass on each topic only once. */
export function decimalCommaReader(
  { decimalComma: rule = 'never', keepCommaSpelling, types = [] }: InputOptions,
  note: (topic: string, message: () => string) => void,
): (record: Rec) => void {
  const typed = new Set(types.map(([name]) => name));
  const convert = (record: Rec, key: string, text: string): void => {
    const pointed = withDecimalPoint(text, rule);
    if (pointed === undefined) {
      if (MAY_BE_THOUSANDS.test(text) || (rule === 'seen' && MAY_BE_GROUPED.test(text))) {
        const what = text.includes(',') ? 'stays text' : 'is read with a decimal point';
        note('doubt', () => `"${text}" may have a thousands mark, and ${what}; --decimal-comma settles it`);
      }
      // As it is not spelled the file's way, it must not be respelled on the way out.
      if (keepCommaSpelling && text.includes('.')) record.set(key, text);
      return;
    }
    const value = pointed === text ? text : inferValue(pointed);
    if (!isNumeric(value)) return;
    record.set(
      key,
      keepCommaSpelling ? new Boxed(isFloat(value) ? toDouble(value) : bare(value), isFloat(value), text) : value,
    );
    if (rule !== 'given')
      note('read', () => `"${excerpt(text)}" and the like have a decimal comma; --no-decimal-comma overrides that`);
  };
  return (record) => {
    const { chunk, base } = record;
    // Only a cell that is not plain can hold a comma.
    if (rule === 'possible' && chunk.joinedBy >= 0) return;
    const { keys, slots } = record.shape;
    for (let i = 0; i < slots.length; i++) {
      if (slots[i] >= 0) {
        const first = chunk.bytes[chunk.cells[base + slots[i]]];
        const kind = chunk.cells[base + slots[i] + 1] >> KIND_SHIFT;
        if (first > 0x39 || first < 0x2b || (rule === 'possible' && kind === CellKind.Plain)) continue;
      }
      const value = record.at(i);
      const isCandidate = typeof value === 'string' || isFloat(value);
      if (isCandidate && !typed.has(keys[i])) convert(record, keys[i], spellingOf(value));
    }
  };
}

const bare = (value: number | bigint | Boxed): number | bigint => (value instanceof Boxed ? value.value : value);

/** Spells a record's floats with decimal commas. */
export function writeDecimalCommas(record: Rec): void {
  for (const [key, value] of record) {
    const text = isFloat(value) ? textOf(value) : '';
    if (text.includes('.') && !text.includes(',')) record.set(key, text.replace('.', ','));
  }
}
