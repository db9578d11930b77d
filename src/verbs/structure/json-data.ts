import type { RunContext } from '../../io/context.ts';
import { loadFormat } from '../../io/formats/registry.ts';
import { spellingOf } from '../../values/format.ts';
import { isNumeric, toDouble, type Value } from '../../values/value.ts';

export type Scalar = string | number | boolean | null;
export type JsonObject = Record<string, unknown>;

/** Whether the input is of a kind that cannot mark a value as a string, a boolean or null, as CSV is. */
export async function hasUntypedInput({ options }: RunContext): Promise<boolean> {
  return !(await loadFormat(options.input.format)).isNested;
}

export function toScalar(value: Value): Scalar {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (value === null || value === undefined) return null;
  return isNumeric(value) ? toDouble(value) : spellingOf(value);
}

/** A value as JavaScript's libraries take it. */
export function toJson(value: Value): unknown {
  if (Array.isArray(value)) return value.map(toJson);
  if (value instanceof Map) return Object.fromEntries(Array.from(value, ([key, member]) => [key, toJson(member)]));
  return toScalar(value);
}

/** What else a field of untyped input may mean, if anything. */
export function otherReading(value: Value): Scalar | undefined {
  if (value === '') return null;
  if (value === 'true' || value === 'false') return value === 'true';
  return isNumeric(value) || typeof value === 'boolean' ? spellingOf(value) : undefined;
}
