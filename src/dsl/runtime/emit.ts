import { Rec, type RecordSink } from '../../record/record.ts';
import { spellingOf } from '../../values/format.ts';
import { copyValue, type Value, type ValueMap } from '../../values/value.ts';

/** A value to emit, with the name of the variable or function that it came from. */
export type Emitted = readonly [name: string, value: Value];

type Fields = readonly Emitted[];

function push(sink: RecordSink, fields: Iterable<Emitted>): void {
  const record = new Rec();
  for (const [key, value] of fields) if (value !== undefined) record.set(key, copyValue(value));
  sink.push(record);
}

const isNested = (map: ValueMap): boolean => map.values().next().value instanceof Map;

/** Emits the innermost maps of `map`, each as a record. */
function splay(sink: RecordSink, lead: Fields, map: ValueMap): void {
  if (!isNested(map)) push(sink, [...lead, ...map]);
  else for (const inner of map.values()) if (inner instanceof Map) splay(sink, lead, inner);
}

/** Emits what is left once the names have been used up. */
function emitRest(sink: RecordSink, lead: Fields, items: Fields, isPrefixed: boolean): void {
  const first = items[0][1];
  if (!isPrefixed && first instanceof Map && isNested(first)) {
    for (const [, value] of items) if (value instanceof Map) splay(sink, lead, value);
  } else {
    push(sink, [...lead, ...items.flatMap((item) => (item[1] instanceof Map && !isPrefixed ? [...item[1]] : [item]))]);
  }
}

/** Walks the first item's keys, and looks each up in the others. */
function split(sink: RecordSink, lead: Fields, items: Fields, names: readonly string[], isPrefixed: boolean): void {
  const first = items[0][1];
  if (names.length === 0 || !(first instanceof Map)) {
    emitRest(sink, lead, items, isPrefixed);
    return;
  }
  for (const key of first.keys()) {
    const inner = items.map(([name, value]): Emitted => [name, value instanceof Map ? value.get(key) : undefined]);
    split(sink, [...lead, [names[0], key]], inner, names.slice(1), isPrefixed);
  }
}

/** `emit` and `emitp` of one value, or of several side by side. */
export function emit(sink: RecordSink, items: Fields, names: readonly Value[], isPrefixed: boolean): void {
  if (names.includes(undefined)) return;
  if (names.length > 0) {
    if (items.every(([, value]) => value instanceof Map)) split(sink, [], items, names.map(spellingOf), isPrefixed);
    return;
  }
  const present = items.filter(([, value]) => value !== undefined);
  const only = present.length === 1 && !isPrefixed ? present[0][1] : undefined;
  if (Array.isArray(only) && only.length > 0 && only.every((item) => item instanceof Map)) {
    for (const map of only) splay(sink, [], map);
  } else if (present.length > 0) {
    emitRest(sink, [], present, isPrefixed);
  }
}

/** `emit @*`, which emits each variable in turn. */
export function emitEach(sink: RecordSink, variables: ValueMap, names: readonly Value[], isPrefixed: boolean): void {
  for (const variable of variables) emit(sink, [variable], names, isPrefixed);
}

/** `emitf`. */
export function emitFields(sink: RecordSink, items: Fields): void {
  push(sink, items);
}
