import type { RunContext } from '../../io/context.ts';
import type { Field } from '../../record/field.ts';
import { NumberList } from '../../record/number-list.ts';
import type { Rec } from '../../record/record.ts';
import { MlrError } from '../../support/errors.ts';
import { spellingOf } from '../../values/format.ts';
import { parseNumber } from '../../values/infer.ts';
import { type DayOrder, readAnyDate, type WrittenDate } from '../../values/time/any-date.ts';
import { UTC } from '../../values/time/zone.ts';
import { isNumeric } from '../../values/value.ts';
import { cellReader } from '../samples.ts';
import { DateColumn } from '../time/date-column.ts';

/** Collects the values along the x axis: numbers or dates, whichever the first one is. */
export class XColumn {
  hasDates = false;
  /** Whether a date gave its offset, and so is shown in UTC. */
  hasZones = false;
  private readonly values = new NumberList(Float64Array);
  /** The dates again, as they read if months come before days. */
  private readonly monthFirst = new NumberList(Float64Array);
  private readonly dates: DateColumn;
  private doubtful: WrittenDate | undefined = undefined;
  private readonly numberIn: (record: Rec, field: Field) => number;

  constructor(
    private readonly field: Field,
    order: DayOrder | undefined,
    private readonly context: RunContext,
  ) {
    this.dates = new DateColumn(field.name, order);
    this.numberIn = cellReader('plot', context);
  }

  /** Takes a record whose x is not missing, and gives its row. */
  add(record: Rec): number {
    const { values, field } = this;
    if (values.length === 0) {
      const value = field.get(record);
      this.hasDates = !isNumeric(typeof value === 'string' ? parseNumber(value, 'decimal') : value);
    }
    if (this.hasDates) this.addDate(record);
    else values.push(this.numberIn(record, field));
    return values.length - 1;
  }

  private addDate(record: Rec): void {
    const text = spellingOf(this.field.get(record));
    const date = readAnyDate(/^\d{4}-\d\d$/.test(text) ? `${text}-01` : text, UTC);
    const wall = date && this.dates.wallOf(date);
    if (date === undefined || wall === undefined) {
      const fault = this.values.length > 0 ? 'not a date' : 'neither a number nor a date ("plot bar" takes labels)';
      throw new MlrError(
        `plot: field "${this.field.name}" holds "${text}", which is ${fault}, in ${this.placeOf(record)}.`,
      );
    }
    this.dates.observe(date, () => ({ text, place: this.placeOf(record) }));
    const { dmy = wall, mdy = wall } = date.walls;
    if (dmy !== mdy) this.doubtful ??= date;
    this.hasZones ||= date.offset !== undefined;
    const shift = date.nanos / 1e9 - (date.offset ?? 0);
    this.values.push(dmy + shift);
    this.monthFirst.push(mdy + shift);
  }

  private placeOf(record: Rec): string {
    const file = this.context.position.fileOf(record);
    return `record ${this.context.position.fnrOf(record)}${file ? ` of ${file.name}` : ''}`;
  }

  finish(): Float64Array {
    const { dates, doubtful } = this;
    const fault = dates.fault(true);
    if (fault) throw new MlrError(`plot: ${fault}`);
    return (doubtful && dates.wallOf(doubtful) === doubtful.walls.mdy ? this.monthFirst : this.values).view();
  }
}
