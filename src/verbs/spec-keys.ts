import { fieldsNamed } from '../record/field.ts';
import { KeyTable } from '../record/key-table.ts';
import { NumberList } from '../record/number-list.ts';
import type { Rec } from '../record/record.ts';
import { perShape } from '../record/shape.ts';
import { spellingOf } from '../values/format.ts';
import type { FieldSpec } from './field-spec.ts';

/**
 * Numbers the distinct keys of records from 0, in order of appearance. A key is the names and the values, as text, of
 * the fields that a spec chooses, whatever their order.
 */
export class SpecKeys {
  size = 0;
  /** A table for each set of names, with the number of each of its entries. */
  private readonly tables = new Map<string, { table: KeyTable; numbers: NumberList<Int32Array> }>();
  private readonly planFor = perShape(({ keys }) => {
    const names = this.spec.keysIn(keys).sort();
    const signature = JSON.stringify(names);
    const entry = this.tables.get(signature) ?? { table: new KeyTable(), numbers: new NumberList(Int32Array) };
    this.tables.set(signature, entry);
    return { fields: fieldsNamed(names), ...entry };
  });

  constructor(
    private readonly spec: FieldSpec,
    private readonly ignoreCase = false,
  ) {}

  /** -1 if the record has none of the fields. */
  numberOf(record: Rec): number {
    const { fields, table, numbers } = this.planFor(record.shape);
    if (fields.length === 0) return -1;
    if (this.ignoreCase) table.loadValues(fields.map((field) => spellingOf(field.get(record)).toLowerCase()));
    else table.load(record, fields);
    const known = table.find();
    if (known >= 0) return numbers.items[known];
    table.add();
    numbers.push(this.size);
    return this.size++;
  }
}
