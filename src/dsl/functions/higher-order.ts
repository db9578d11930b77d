import { MlrError } from '../../support/errors.ts';
import { collate } from '../../values/compare.ts';
import { spellingOf, typeError } from '../../values/format.ts';
import { inferValue } from '../../values/infer.ts';
import { compareText } from '../../values/text.ts';
import { compareFolded, compareNatural } from '../../values/text-order.ts';
import { type Collection, Funct, isCollection, isNumeric, toDouble, typeOf, type Value } from '../../values/value.ts';
import { type BuiltinFunction, defineFunction } from './define.ts';

type Entry = [key: string, value: Value];
type Order = (a: Value, b: Value) => number;

/** The function that a user passed. Each of its results is checked to be of the kind that `name` needs. */
class Callback {
  private readonly funct: Funct;

  /** It takes `members` members of `collection` at a time: one argument for each of an array, two for each of a map. */
  constructor(
    private readonly name: string,
    funct: Value,
    collection: Collection,
    members = 1,
  ) {
    if (!(funct instanceof Funct)) throw new MlrError(`${name} needs a function, not ${typeOf(funct)}.`);
    const arity = Array.isArray(collection) ? members : 2 * members;
    if (funct.arity !== arity) {
      const wanted = `${arity} parameter${arity === 1 ? '' : 's'}`;
      throw new MlrError(`${name} on this ${typeOf(collection)} needs a function of ${wanted}, not ${funct.arity}.`);
    }
    this.funct = funct;
  }

  value(...args: Value[]): Value {
    const result = this.funct.call(...args);
    return result === undefined ? this.refuse('a value', result) : result;
  }

  boolean(...args: Value[]): boolean {
    const result = this.funct.call(...args);
    return typeof result === 'boolean' ? result : this.refuse('true or false', result);
  }

  number(...args: Value[]): number {
    const result = this.funct.call(...args);
    return isNumeric(result) ? toDouble(result) : this.refuse('a number', result);
  }

  entry(...args: Value[]): Entry {
    const result = this.funct.call(...args);
    return soleEntry(result) ?? this.refuse('a map of one entry', result);
  }

  private refuse(wanted: string, result: Value): never {
    const found = result instanceof Map ? `a map of ${result.size}` : typeOf(result);
    throw new MlrError(`the function passed to ${this.name} must return ${wanted}, not ${found}.`);
  }
}

function soleEntry(value: Value): Entry | undefined {
  return value instanceof Map && value.size === 1 ? [...value][0] : undefined;
}

/** The members are listed before the first call, since the user's function may change the collection. */
function walker(
  name: string,
  ofArray: (members: Value[], callback: Callback) => Value,
  ofMap: (entries: Entry[], callback: Callback) => Value,
  members = 1,
): BuiltinFunction['call'] {
  return (collection, funct) => {
    if (!isCollection(collection)) return typeError(name, collection);
    const callback = new Callback(name, funct, collection, members);
    return Array.isArray(collection) ? ofArray([...collection], callback) : ofMap([...collection], callback);
  };
}

function foldMembers(members: Value[], callback: Callback): Value {
  return members.length === 0 ? [] : members.reduce((sofar, member) => callback.value(sofar, member));
}

function foldEntries(entries: Entry[], callback: Callback): Value {
  const combine = (sofar: Entry, entry: Entry): Entry => callback.entry(...sofar, ...entry);
  return new Map(entries.length === 0 ? [] : [entries.reduce(combine)]);
}

function fold(collection: Value, funct: Value, initial: Value): Value {
  if (!isCollection(collection)) return typeError('fold', collection);
  const callback = new Callback('fold', funct, collection, 2);
  if (Array.isArray(collection)) return foldMembers([initial, ...collection], callback);
  const first = soleEntry(initial);
  if (!first) throw new MlrError('fold on a map must start from a map of one entry.');
  return foldEntries([first, ...collection], callback);
}

const byText =
  (compare: (a: string, b: string) => number): Order =>
  (a, b) =>
    compare(spellingOf(a), spellingOf(b));
const ORDERS: Readonly<Record<string, Order>> = {
  n: collate,
  f: byText(compareText),
  c: byText(compareFolded),
  t: byText(compareNatural),
};

function sortByFlags(collection: Collection, flags: string): Value {
  const ascending = ORDERS[[...flags].findLast((flag) => flag in ORDERS) ?? 'n'];
  const order: Order = flags.includes('r') ? (a, b) => ascending(b, a) : ascending;
  if (Array.isArray(collection)) return collection.toSorted(order);
  const keyed = Array.from(collection, (entry) => ({
    entry,
    by: flags.includes('v') ? entry[1] : inferValue(entry[0]),
  }));
  return new Map(keyed.sort((a, b) => order(a.by, b.by)).map(({ entry }) => entry));
}

const sortByFunction = walker(
  'sort',
  (members, callback) => members.sort((a, b) => callback.number(a, b)),
  (entries, callback) => new Map(entries.sort((a, b) => callback.number(...a, ...b))),
  2,
);

export const higherOrderFunctions: BuiltinFunction[] = [
  defineFunction({
    signature: 'any(collection, test)',
    summary: "Whether the test is true of some member. It is passed an array's member, or a map's key and value.",
    examples: [
      ['any([3, 8], func(n) { return n > 5 })', 'true'],
      ['any({"x": 3}, func(k, v) { return k == "y" })', 'false'],
    ],
    call: walker(
      'any',
      (members, callback) => members.some((member) => callback.boolean(member)),
      (entries, callback) => entries.some((entry) => callback.boolean(...entry)),
    ),
  }),
  defineFunction({
    signature: 'every(collection, test)',
    summary: "Whether the test is true of all members. It is passed an array's member, or a map's key and value.",
    examples: [
      ['every([3, 8], func(n) { return n > 5 })', 'false'],
      ['every({"x": 3, "y": 8}, func(k, v) { return v > 0 })', 'true'],
    ],
    call: walker(
      'every',
      (members, callback) => members.every((member) => callback.boolean(member)),
      (entries, callback) => entries.every((entry) => callback.boolean(...entry)),
    ),
  }),
  defineFunction({
    signature: 'select(collection, test)',
    summary: "The members of which the test is true. It is passed an array's member, or a map's key and value.",
    examples: [
      ['select([3, 8, 6], func(n) { return n > 5 })', '[8, 6]'],
      ['json_stringify(select({"x": 3, "y": 8}, func(k, v) { return v > 5 }))', '{"y": 8}'],
    ],
    call: walker(
      'select',
      (members, callback) => members.filter((member) => callback.boolean(member)),
      (entries, callback) => new Map(entries.filter((entry) => callback.boolean(...entry))),
    ),
  }),
  defineFunction({
    signature: 'apply(collection, change)',
    summary:
      'A collection of what the function makes of each member. For a map, it is passed a key and a value, and ' +
      'returns a map of one entry.',
    examples: [
      ['apply([3, 8], func(n) { return n * 10 })', '[30, 80]'],
      ['json_stringify(apply({"x": "up"}, func(k, v) { return {v: k} }))', '{"up": "x"}'],
    ],
    call: walker(
      'apply',
      (members, callback) => members.map((member) => callback.value(member)),
      (entries, callback) => new Map(entries.map((entry) => callback.entry(...entry))),
    ),
  }),
  defineFunction({
    signature: 'reduce(collection, combine)',
    summary:
      'Combines the members from first to last. The function is passed the result so far and the next member; for ' +
      'a map, the key and value of each, and it returns a map of one entry.',
    examples: [
      ['reduce([3, 8, 2], func(sofar, n) { return sofar * n })', '48'],
      ['json_stringify(reduce({"x": 3, "y": 8}, func(j, u, k, v) { return {j . k: u + v} }))', '{"xy": 11}'],
    ],
    call: walker('reduce', foldMembers, foldEntries, 2),
  }),
  defineFunction({
    signature: 'fold(collection, combine, initial)',
    summary: 'Like reduce, but starts from the value given.',
    examples: [
      ['fold([3, 8], func(sofar, n) { return sofar - n }, 100)', '89'],
      ['fold({"x": 3, "y": 8}, func(j, u, k, v) { return {j: u + v} }, {"sum": 100})["sum"]', '111'],
    ],
    call: fold,
  }),
  defineFunction({
    signature: 'sort(collection, how?)',
    summary:
      "An array's members, or a map's keys, in order: numbers first, then text. Letters change that: f compares as " +
      'text, c ignores case, t reads runs of digits as numbers, r reverses, and v sorts a map by its values. Or pass ' +
      'a function of two members (for a map, of two keys and values) that is negative when the first comes first.',
    examples: [
      ['sort(["b", 10, "C", 9])', '[9, 10, "C", "b"]'],
      ['sort(["v9", "v10", "v1"], "tr")', '["v10", "v9", "v1"]'],
      ['joink(sort({"x": 8, "y": 3}, "v"), ",")', 'y,x'],
      ['sort(["ccc", "a", "bb"], func(a, b) { return strlen(b) - strlen(a) })', '["ccc", "bb", "a"]'],
    ],
    call: (collection, how = '') =>
      typeof how === 'string' && isCollection(collection)
        ? sortByFlags(collection, how)
        : sortByFunction(collection, how),
  }),
];
