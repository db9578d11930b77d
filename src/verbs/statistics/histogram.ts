import { fieldsNamed } from '../../record/field.ts';
import { NumberList } from '../../record/number-list.ts';
import { Rec } from '../../record/record.ts';
import { boundsOf, sparklineOf } from '../../stats/sparkline.ts';
import { float, toDouble, type Value } from '../../values/value.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';
import { numberReader } from './numbers.ts';

/** Counts for each of some fields in bins of equal width. The last bin includes its upper edge. */
class Bins {
  readonly counts: Float64Array[];
  private readonly perUnit: number;

  constructor(
    readonly low: number,
    readonly high: number,
    readonly size: number,
    fieldCount: number,
  ) {
    this.counts = Array.from({ length: fieldCount }, () => new Float64Array(size));
    this.perUnit = size / (high - low);
  }

  add(field: number, number: number): void {
    const { low, high, size } = this;
    if (!(number >= low && number <= high)) return;
    this.counts[field][number === high ? size - 1 : Math.min(size - 1, Math.floor((number - low) * this.perUnit))]++;
  }

  edge(bin: number): Value {
    return float(this.low + bin / this.perUnit);
  }
}

function binsAround(columns: readonly Float64Array[], size: number): Bins {
  const filled = columns.filter((column) => column.length > 0);
  const [low, high] = filled.length === 0 ? [0, 1] : boundsOf(filled.flatMap(boundsOf));
  const bins = new Bins(low, high, size, columns.length);
  for (const [field, column] of columns.entries()) for (const number of column) bins.add(field, number);
  return bins;
}

function* binRows(bins: Bins, names: readonly string[]): Iterable<Record<string, Value>> {
  for (let bin = 0; bin < bins.size; bin++) {
    const counts = names.map((name, i) => [`${name}_count`, bins.counts[i][bin]]);
    yield { bin_lo: bins.edge(bin), bin_hi: bins.edge(bin + 1), ...Object.fromEntries(counts) };
  }
}

function sparklineRows({ low, high, counts }: Bins, names: readonly string[]): Record<string, Value>[] {
  return names.map((field, i) => ({ field, lo: float(low), hi: float(high), sparkline: sparklineOf(counts[i]) }));
}

export const histogram = defineVerb({
  name: 'histogram',
  summary: 'Count the values of some fields in bins of equal width.',
  details: 'Empty values, and those outside the limits, are not counted.',
  options: {
    names: option.fields('-f', 'The fields to count.', { required: true }),
    low: option.number('--lo', 'Where the first bin starts.', { default: 0 }),
    high: option.number('--hi', 'Where the last bin ends.', { default: 0 }),
    size: option.integer('--nbins', 'How many bins there are.', { default: 20, min: 1 }),
    isAutomatic: option.flag('--auto', 'Take the limits from the data.'),
    prefix: option.text('-o', 'Start the name of each output field with this.', { default: '', argument: 'PREFIX' }),
    draws: option.flag('-s', "Draw each field's counts as a sparkline."),
  },
  examples: ['mlr --c2p histogram -f x,y --lo 0 --hi 100 --nbins 4 examples/shapes.csv'],
  flow: ({ isAutomatic }) => (isAutomatic ? 'holding' : 'summarizing'),
  check: ({ low, high, isAutomatic }) => !isAutomatic && low === high && 'give --lo and --hi that differ, or --auto.',
  create({ names, low, high, size, isAutomatic, prefix, draws }, next, context) {
    const fields = fieldsNamed(names);
    const numberIn = numberReader('histogram', context);
    const fixed = isAutomatic ? undefined : new Bins(low, high, size, fields.length);
    const held = fields.map(() => new NumberList(Float64Array));
    return {
      push(record) {
        for (let i = 0; i < fields.length; i++) {
          const number = numberIn(record, fields[i]);
          if (number === undefined) continue;
          if (fixed) fixed.add(i, toDouble(number));
          else held[i].push(toDouble(number));
        }
      },
      end() {
        const columns = held.map((list) => list.view());
        for (const row of (draws ? sparklineRows : binRows)(fixed ?? binsAround(columns, size), names)) {
          next.push(Rec.from(Object.entries(row).map(([key, value]) => [prefix + key, value])));
        }
      },
    };
  },
});
