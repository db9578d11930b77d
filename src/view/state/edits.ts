import { Rec } from '../../record/record.ts';
import { inferValue } from '../../values/infer.ts';
import { decodeJson } from '../../values/json-decode.ts';
import type { Value } from '../../values/value.ts';

/** What was typed into a cell. Its type is inferred, unless it is JSON. */
export interface Entry {
  text: string;
  isJson?: boolean;
}

export type ColumnEdit =
  { kind: 'insertColumn'; name: string; beside: string; isAfter: boolean } | { kind: 'deleteColumn'; name: string };

/** Rows are named by their `id`, which no other edit changes. */
export type Edit =
  | ColumnEdit
  | { kind: 'set'; row: number; name: string; entry: Entry }
  | { kind: 'insertRow'; row: number; beside: number; isAfter: boolean }
  | { kind: 'deleteRow'; row: number };

/** The id of a new row: that of the input record which it stands beside, plus a fraction of its own. */
export function newRowId(beside: number, edits: readonly Edit[]): number {
  return Math.floor(beside) + (edits.length + 1) / 2 ** 20;
}

export const valueOfEntry = ({ text, isJson }: Entry): Value => (isJson ? decodeJson(text) : inferValue(text));

/** What a list of edits comes to. */
export class Patch {
  readonly columnEdits: ColumnEdit[] = [];
  /** For each input record that an edit touches, the ids of the rows that take its place. */
  readonly places = new Map<number, number[]>();
  readonly entries = new Map<number, Map<string, Entry>>();

  constructor(edits: readonly Edit[]) {
    for (const edit of edits) {
      if ('row' in edit) this.addRowEdit(edit);
      else this.columnEdits.push(edit);
      if (edit.kind === 'deleteColumn') for (const entries of this.entries.values()) entries.delete(edit.name);
    }
  }

  private addRowEdit(edit: Exclude<Edit, ColumnEdit>): void {
    const { row } = edit;
    const ids = this.places.get(Math.floor(row)) ?? [Math.floor(row)];
    if (edit.kind === 'set') this.entries.set(row, (this.entries.get(row) ?? new Map()).set(edit.name, edit.entry));
    if (edit.kind === 'insertRow') ids.splice(ids.indexOf(edit.beside) + Number(edit.isAfter), 0, row);
    this.places.set(Math.floor(row), edit.kind === 'deleteRow' ? ids.filter((id) => id !== row) : ids);
  }

  private placesAmong(before: number, count: number): number[][] {
    return [...this.places].filter(([nr]) => nr > before && nr <= before + count).map(([, ids]) => ids);
  }

  /** Whether anything changes in the `count` input records that follow the first `before`. */
  touches(before: number, count: number): boolean {
    return this.columnEdits.length > 0 || this.placesAmong(before, count).length > 0;
  }

  /** Whether a row's own cells stay as they are. */
  leavesAlone(id: number): boolean {
    return this.columnEdits.length === 0 && !this.entries.has(id);
  }

  /** How many rows those records become. */
  countOf(before: number, count: number): number {
    return this.placesAmong(before, count).reduce((sum, ids) => sum + ids.length - 1, count);
  }

  columns(names: readonly string[]): readonly string[] {
    return this.columnEdits.length === 0 ? names : this.reshape(Rec.from(names.map((name) => [name, '']))).keys;
  }

  private reshape(record: Rec): Rec {
    for (const edit of this.columnEdits) {
      if (edit.kind === 'deleteColumn') record.remove(edit.name);
      else if (record.has(edit.beside)) {
        record.set(edit.name, '').move(edit.name, record.keys.indexOf(edit.beside) + Number(edit.isAfter));
      }
    }
    return record;
  }

  /** The rows that an input record becomes. The record itself is changed. */
  apply(record: Rec): Rec[] {
    const ids = this.places.get(this.reshape(record).nr);
    if (ids === undefined) return [record];
    const keys = [...record.keys];
    return ids.map((id) => {
      const row = Number.isInteger(id) ? record : Rec.from(keys.map((key) => [key, '']));
      row.nr = id;
      for (const [name, entry] of this.entries.get(id) ?? []) row.set(name, valueOfEntry(entry));
      return row;
    });
  }
}
