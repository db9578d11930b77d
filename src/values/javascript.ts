// Values as users' JavaScript sees them.
import type { DataRecord, Value as JsValue } from '../support/api.ts';
import { MlrError } from '../support/errors.ts';
import { Boxed, copyValue, ErrorValue, Funct, int, type Value, type ValueMap } from './value.ts';

type JsObject = { [key: string]: JsValue };

const DEEPEST = 500;
const INDEX = /^(0|[1-9]\d*)$/;

/** JavaScript gave something that no value can stand for. The message names it. */
export class Unconvertible extends MlrError {}

function objectOf(entries: Iterable<[string, Value]>, keepsOrder: boolean): JsObject {
  const pairs = Array.from(entries, ([key, member]): [string, JsValue] => [key, toJs(member, keepsOrder)]);
  // Unlike assignment, this makes `__proto__` an ordinary key.
  const object = Object.fromEntries(pairs);
  if (!keepsOrder || !pairs.some(([key]) => INDEX.test(key))) return object;
  const keys = pairs.map(([key]) => key);
  if (Object.keys(object).every((key, i) => key === keys[i])) return object;
  // An object lists keys such as `2024` first and sorted. Only a proxy can list them otherwise.
  return new Proxy(object, {
    ownKeys: () => [...new Set([...keys.filter((key) => Object.hasOwn(object, key)), ...Reflect.ownKeys(object)])],
  });
}

/** A copy of a value for JavaScript. */
export function toJs(value: Value, keepsOrder = true): JsValue {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Boxed) return value.value;
  if (value instanceof Map) return objectOf(value, keepsOrder);
  if (Array.isArray(value)) return value.map((member) => toJs(member, keepsOrder));
  if (value instanceof ErrorValue) return new Error(value.reason);
  return value instanceof Funct ? value.name : new Uint8Array(value);
}

/** Whether this is a promise. If so, its failure is silenced, since the caller is about to report that it is one. */
export function refusedPromise(given: unknown): boolean {
  if (typeof (given as PromiseLike<unknown> | undefined)?.then !== 'function') return false;
  (given as PromiseLike<unknown>).then(undefined, () => {});
  return true;
}

function mapOf(entries: Iterable<[unknown, unknown]>, depth: number): ValueMap {
  const map: ValueMap = new Map();
  for (const [key, member] of entries) {
    if (typeof key === 'object') throw new Unconvertible('a Map whose keys are not strings or numbers');
    const value = fromJs(member, depth + 1);
    if (value !== undefined) map.set(String(key), value);
  }
  return map;
}

function fromObject(given: object, depth: number): Value {
  if (depth > DEEPEST) throw new Unconvertible('a value that contains itself, or nests too deeply');
  if (refusedPromise(given)) throw new Unconvertible('a promise, which cannot be waited for here');
  if (given instanceof RecordView) return given.toMap();
  if (given instanceof Map) return mapOf(given, depth);
  if (given instanceof Uint8Array || given instanceof ArrayBuffer) return Buffer.from(new Uint8Array(given));
  if (given instanceof Error) return new ErrorValue(given.message);
  if ('toJSON' in given && typeof given.toJSON === 'function') return fromJs(given.toJSON(), depth + 1);
  if (!(Symbol.iterator in given)) return mapOf(Object.entries(given), depth);
  return Array.from(given as Iterable<unknown>, (member) => fromJs(member, depth + 1) ?? null);
}

/** A string stays a string whatever it spells, and a whole number is an int. */
export function fromJs(given: unknown, depth = 0): Value {
  switch (typeof given) {
    case 'number':
      // Adding 0 turns -0, which no int can be, into 0.
      return given + 0;
    case 'bigint':
      if (BigInt.asIntN(64, given) !== given) throw new Unconvertible(`${given}, which does not fit in 64 bits`);
      return int(given);
    case 'object':
      return given && fromObject(given, depth);
    case 'function':
    case 'symbol':
      throw new Unconvertible(`a ${typeof given}, which is not data`);
    default:
      return given as string | boolean | undefined;
  }
}

export function fieldsFromJs(given: unknown): ValueMap {
  const value = fromJs(given);
  if (value instanceof Map) return value;
  const what = Array.isArray(given) ? 'an array' : typeof given === 'string' ? 'a string' : String(given);
  throw new Unconvertible(`${what} in place of a record`);
}

/** What holds the fields of a `RecordView`. A map will do. */
interface Fields {
  keys(): Iterable<string>;
  has(key: string): boolean;
  get(key: string): Value;
  set(key: string, value: Value): void;
  delete(key: string): void;
}

/** Converts a field only when it is asked for, so one that is left alone keeps its type and spelling. */
export class RecordView implements DataRecord {
  readonly #fields: Fields;

  constructor(fields: Fields) {
    this.#fields = fields;
  }

  get size(): number {
    return this.keys().length;
  }

  keys(): string[] {
    return [...this.#fields.keys()];
  }

  has(key: string): boolean {
    return this.#fields.has(String(key));
  }

  get(key: string): JsValue {
    return toJs(this.#fields.get(String(key)));
  }

  set(key: string, given: unknown): this {
    const value = fromJs(given);
    if (value === undefined) this.delete(key);
    else this.#fields.set(String(key), value);
    return this;
  }

  delete(key: string): boolean {
    const had = this.has(key);
    if (had) this.#fields.delete(String(key));
    return had;
  }

  [Symbol.iterator](): Iterator<[string, JsValue]> {
    return this.keys()
      .map((key): [string, JsValue] => [key, this.get(key)])
      .values();
  }

  toMap(): ValueMap {
    return new Map(this.keys().map((key) => [key, copyValue(this.#fields.get(key))]));
  }

  toObject(): JsObject {
    return objectOf(this.toMap(), false);
  }

  toJSON(): JsObject {
    return objectOf(this.toMap(), true);
  }

  [Symbol.for('nodejs.util.inspect.custom')](): JsObject {
    return this.toObject();
  }
}
