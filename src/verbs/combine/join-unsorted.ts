import { KeyTable } from '../../record/key-table.ts';
import { NumberList } from '../../record/number-list.ts';
import { Rec } from '../../record/record.ts';
import type { Shape } from '../../record/shape.ts';
import type { Value } from '../../values/value.ts';
import type { Stage } from '../define.ts';
import type { JoinLayout } from './join-layout.ts';

/** What a left record puts in the list of rows. Its values come last. */
enum Row {
  /** An index into the list of shapes. */
  Shape = 0,
  /** Where the next row with the same key starts. */
  Next = 1,
  Values = 2,
}
const NONE = -1;

/** Holds the left file by key, and looks up each right record. */
export function unsortedJoin(layout: JoinLayout, readLeft: (each: (record: Rec) => void) => Promise<void>): Stage {
  const { leftFields, rightFields } = layout;
  const wantsLeft = layout.plan.left.wantsUnpaired;
  const table = new KeyTable();
  /** Rows lie end to end, since lookups land at random and each object on the way would cost a cache miss. */
  const rows: Value[] = [];
  const shapes: Shape[] = [];
  /** By key number, where its first and its last row start. */
  const firstRows = new NumberList(Int32Array);
  const lastRows = new NumberList(Int32Array);
  const keyless: Rec[] = [];
  let isPaired = new Uint8Array(0);

  const shapeOf = (row: number): Shape => shapes[rows[row + Row.Shape] as number];
  const after = (row: number): number => rows[row + Row.Next] as number;

  function addLeft(record: Rec): void {
    const kept = layout.keepLeft(record);
    if (layout.ignores(record, leftFields) || !table.load(record, leftFields)) {
      if (wantsLeft) keyless.push(kept);
      return;
    }
    const number = table.find();
    if (number < 0) {
      table.add();
      firstRows.push(rows.length);
      lastRows.push(rows.length);
    } else {
      rows[lastRows.items[number] + Row.Next] = rows.length;
      lastRows.items[number] = rows.length;
    }
    if (kept.shape !== shapes.at(-1)) shapes.push(kept.shape);
    rows.push(shapes.length - 1, NONE);
    for (const value of kept.own) rows.push(value);
  }

  function emitUnpaired(): void {
    firstRows.view().forEach((first, number) => {
      for (let row = isPaired[number] ? NONE : first; row !== NONE; row = after(row)) {
        const start = row + Row.Values;
        layout.emitLeft(new Rec(shapeOf(row), rows.slice(start, start + shapeOf(row).ownCount)));
      }
    });
    for (const record of keyless) layout.emitLeft(record);
  }

  return {
    async start() {
      await readLeft(addLeft);
      isPaired = new Uint8Array(table.size);
    },
    push(record) {
      const number = table.load(record, rightFields) ? table.find() : -1;
      if (number < 0) return layout.emitRight(record);
      if (wantsLeft) isPaired[number] = 1;
      for (let row = firstRows.items[number]; row !== NONE; row = after(row)) {
        layout.emitPair(shapeOf(row), rows, row + Row.Values, record);
      }
    },
    end: wantsLeft ? emitUnpaired : undefined,
  };
}
