import { type Collection, isCollection, type Value, type ValueMap } from './value.ts';

/** The members of a map, or of an array keyed from 1. */
export function entriesOf(collection: Collection): Iterable<[string, Value]> {
  return Array.isArray(collection)
    ? collection.map((member, i): [string, Value] => [String(i + 1), member])
    : collection;
}

/** Calls `put` for each leaf of `value`, under its path from `key`. An empty collection is the leaf `{}` or `[]`. */
export function flattenInto(
  key: string,
  value: Value,
  separator: string,
  put: (key: string, leaf: Value) => void,
): void {
  if (!isCollection(value)) put(key, value);
  else if (Array.isArray(value) ? value.length === 0 : value.size === 0) put(key, Array.isArray(value) ? '[]' : '{}');
  else for (const [name, member] of entriesOf(value)) flattenInto(key + separator + name, member, separator, put);
}

/** Turns each map keyed "1", "2", ... into an array, at any depth. */
export function arrayify(value: Value): Value {
  if (Array.isArray(value)) return value.map(arrayify);
  if (!(value instanceof Map)) return value;
  const members = [...value].map(([key, member]): [string, Value] => [key, arrayify(member)]);
  const isSequence = members.length > 0 && members.every(([key], i) => key === String(i + 1));
  return isSequence ? members.map(([, member]) => member) : new Map(members);
}

/** The path that a flattened key stands for. A key with an empty piece, such as `a..b` or `a.`, stands for none. */
export function pathOf(key: string, separator: string): string[] | undefined {
  const path = key.split(separator);
  return path.includes('') ? undefined : path;
}

/** Reverses flattening. If `only` is given, just the keys that start with a name it accepts are nested. */
export function unflatten(
  flat: Iterable<[string, Value]>,
  separator: string,
  only: (name: string) => boolean = () => true,
): ValueMap {
  const result: ValueMap = new Map();
  const nested = new Set<string>();
  for (const [key, value] of flat) {
    const path = pathOf(key, separator) ?? [key];
    if (!only(path[0])) {
      result.set(key, value);
      continue;
    }
    if (path.length > 1) nested.add(path[0]);
    let level = result;
    for (const name of path.slice(0, -1)) {
      const existing = level.get(name);
      const inner: ValueMap = existing instanceof Map ? existing : new Map();
      level.set(name, inner);
      level = inner;
    }
    level.set(path[path.length - 1], value === '{}' ? new Map() : value === '[]' ? [] : value);
  }
  for (const name of nested) result.set(name, arrayify(result.get(name)));
  return result;
}
