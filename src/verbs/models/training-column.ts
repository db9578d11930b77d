import type { RunContext } from '../../io/context.ts';
import { Field } from '../../record/field.ts';
import { NumberList } from '../../record/number-list.ts';
import type { Rec } from '../../record/record.ts';
import { MlrError } from '../../support/errors.ts';
import { spellingOf } from '../../values/format.ts';
import { parseNumber } from '../../values/infer.ts';
import { isNumeric } from '../../values/value.ts';
import { cellReader, isMissing } from '../samples.ts';

type Kind = 'number' | 'text';

/** Collects a field that holds either numbers or text, whichever its first value shows. */
export class TrainingColumn {
  /** Numbers, or positions in `levels`, with NaN where there is no value. */
  readonly values = new NumberList(Float64Array);
  readonly levels = new Map<string, number>();
  readonly field: Field;
  /** Whether any record has had the field. */
  isSeen = false;
  private readonly numberIn: (record: Rec, field: Field) => number;
  /** The value that decided `kind`, unless that was given. */
  private first: string | undefined = undefined;

  constructor(
    name: string,
    public kind: Kind | undefined,
    /** How to say that the field is text. */
    private readonly remedy: string,
    private readonly context: RunContext,
  ) {
    this.field = new Field(name);
    this.numberIn = cellReader('boost', context);
  }

  add(record: Rec): void {
    const value = this.field.get(record);
    this.isSeen ||= value !== undefined;
    if (isMissing(value)) {
      this.values.push(Number.NaN);
      return;
    }
    const kind = isNumeric(typeof value === 'string' ? parseNumber(value, 'decimal') : value) ? 'number' : 'text';
    if (this.kind === undefined) [this.kind, this.first] = [kind, spellingOf(value)];
    if (kind !== this.kind && this.first !== undefined) throw this.mixtureAt(record);
    this.values.push(this.kind === 'number' ? this.numberIn(record, this.field) : this.positionOf(spellingOf(value)));
  }

  private positionOf(level: string): number {
    return this.levels.get(level) ?? this.levels.set(level, this.levels.size).size - 1;
  }

  private mixtureAt(record: Rec): MlrError {
    const { field, first, remedy, context } = this;
    const file = context.position.fileOf(record);
    const place = file ? ` in record ${context.position.fnrOf(record)} of ${file.name}` : '';
    const values = `"${first}", and then "${spellingOf(field.get(record))}"${place}`;
    return new MlrError(
      `boost: field "${field.name}" mixes numbers and text: ${values}. If that is meant, give ${remedy}.`,
    );
  }
}
