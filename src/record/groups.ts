import { copyValue, type Value } from '../values/value.ts';
import { type Field, fieldsNamed } from './field.ts';
import { KeyTable } from './key-table.ts';
import { Rec } from './record.ts';
import { Shape } from './shape.ts';

/**
 * A state for each distinct list of values of some fields, in order of first appearance. With no fields there is one
 * group. A record that lacks one of the fields is in no group.
 */
export class Groups<State> implements Iterable<[key: Rec, state: State]> {
  readonly names: readonly string[];
  /** The groups' states and the values that name them, by group number. */
  readonly states: State[] = [];
  readonly values: Value[][] = [];
  private readonly fields: Field[];
  private readonly table = new KeyTable();

  constructor(
    names: readonly string[] | undefined,
    private readonly create: (values: readonly Value[]) => State,
  ) {
    this.names = [...new Set(names)];
    this.fields = fieldsNamed(this.names);
  }

  get size(): number {
    return this.states.length;
  }

  /** The number of the record's group, which is created if it is new; -1 for no group. */
  numberOf(record: Rec): number {
    if (this.fields.length === 0 && this.states.length > 0) return 0;
    if (!this.table.load(record, this.fields)) return -1;
    const number = this.table.find();
    return number >= 0 ? number : this.add(record);
  }

  /** The state of the record's group, which is created if it is new. */
  of(record: Rec): State | undefined {
    const number = this.numberOf(record);
    return number < 0 ? undefined : this.states[number];
  }

  /** The state of the group with these values, which is created if it is new. */
  ofValues(values: Value[]): State {
    this.table.loadValues(values);
    const number = this.table.find();
    return this.states[number >= 0 ? number : this.addValues(values)];
  }

  /** The state of an existing group. `fields` may give the record's own names for the grouping fields. */
  find(record: Rec, fields: readonly Field[] = this.fields): State | undefined {
    const number = this.table.load(record, fields) ? this.table.find() : -1;
    return number < 0 ? undefined : this.states[number];
  }

  private add(record: Rec): number {
    return this.addValues(this.fields.map((field) => copyValue(field.get(record))));
  }

  private addValues(values: Value[]): number {
    const number = this.table.add();
    this.values.push(values);
    this.states.push(this.create(values));
    return number;
  }

  /** Each group as a new record of its grouping fields, ready to take results, and its state. */
  *[Symbol.iterator](): Iterator<[Rec, State]> {
    const shape = Shape.owning(this.names);
    for (let i = 0; i < this.states.length; i++) yield [new Rec(shape, [...this.values[i]]), this.states[i]];
  }
}
