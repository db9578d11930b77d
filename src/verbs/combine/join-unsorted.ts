import { KeyTable } from '../../record/key-table.ts';
import type { Rec } from '../../record/record.ts';
import type { Stage } from '../define.ts';
import type { JoinLayout } from './join-layout.ts';

/** Holds the left file by key, and looks up each right record. */
export function unsortedJoin(layout: JoinLayout, readLeft: (each: (record: Rec) => void) => Promise<void>): Stage {
  const { leftFields, rightFields } = layout;
  const wantsLeft = layout.plan.left.wantsUnpaired;
  const table = new KeyTable();
  /** By key number. Most keys have one record, and an array around it would cost each lookup two more cache misses. */
  const buckets: (Rec | Rec[])[] = [];
  const keyless: Rec[] = [];
  let isPaired = new Uint8Array(0);

  function addLeft(record: Rec): void {
    const kept = layout.keepLeft(record);
    if (layout.ignores(record, leftFields) || !table.load(record, leftFields)) {
      if (wantsLeft) keyless.push(kept);
      return;
    }
    const number = table.find();
    const bucket = number < 0 ? undefined : buckets[number];
    if (!bucket) buckets[table.add()] = kept;
    else if (Array.isArray(bucket)) bucket.push(kept);
    else buckets[number] = [bucket, kept];
  }

  function emitUnpaired(): void {
    for (const record of buckets.filter((_, number) => !isPaired[number]).flat()) layout.emitLeft(record);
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
      const bucket = buckets[number];
      if (!Array.isArray(bucket)) layout.emitPair(bucket, record);
      else for (const left of bucket) layout.emitPair(left, record);
    },
    end: wantsLeft ? emitUnpaired : undefined,
  };
}
