import { spellingOf } from '../../values/format.ts';
import { codePointLength } from '../../values/text.ts';
import type { Value } from '../../values/value.ts';
import { type JsonObject, otherReading, type Scalar, toScalar } from './json-data.ts';

const TYPES = ['object', 'array', 'string', 'number', 'integer', 'boolean', 'null'] as const;
type Type = (typeof TYPES)[number];

/** Below this many levels, a schema says only that a value is a map or an array. */
const DEEPEST = 32;
/** The validator passes over this name under `properties`. */
const PROTO = '__proto__';

interface InferenceRules {
  /** Whether to give bounds, and to forbid other keys. */
  isStrict: boolean;
  /** Text with at most this many distinct values gets an `enum`. */
  mostChoices: number;
}

class Range {
  least = Number.POSITIVE_INFINITY;
  most = Number.NEGATIVE_INFINITY;

  add(number: number): void {
    this.least = Math.min(this.least, number);
    this.most = Math.max(this.most, number);
  }

  as(lower: string, upper: string): JsonObject {
    return Number.isFinite(this.least) && Number.isFinite(this.most) ? { [lower]: this.least, [upper]: this.most } : {};
  }
}

/** What has been seen at one place in the records, which gives a schema that all of it satisfies. */
export class Place {
  private count = 0;
  private mapCount = 0;
  private readonly types = new Set<Type>();
  private readonly numbers = new Range();
  private readonly lengths = new Range();
  private readonly choices = new Set<string>();
  private readonly members = new Map<string, Place>();
  private items: Place | undefined = undefined;

  constructor(
    private readonly rules: InferenceRules,
    private readonly depth = 0,
    /** Whether this is a field of untyped input. Then a number among text is text too. */
    private readonly isUntyped = false,
  ) {}

  addMap(entries: Iterable<readonly [string, Value]>, areUntyped = false): void {
    this.types.add('object');
    if (this.depth === DEEPEST) return;
    this.mapCount++;
    for (const [key, value] of entries) {
      let member = this.members.get(key);
      if (!member) {
        member = new Place(this.rules, this.depth + 1, areUntyped);
        this.members.set(key, member);
      }
      member.add(value);
    }
  }

  private add(value: Value): void {
    this.count++;
    if (value instanceof Map) this.addMap(value);
    else if (Array.isArray(value)) this.addArray(value);
    else this.addScalar(value);
  }

  private addArray(array: readonly Value[]): void {
    this.types.add('array');
    if (this.depth === DEEPEST) return;
    for (const item of array) {
      this.items ??= new Place(this.rules, this.depth + 1);
      this.items.add(item);
    }
  }

  private addScalar(value: Value): void {
    const { isUntyped, rules } = this;
    const other = isUntyped && typeof value === 'string' ? otherReading(value) : undefined;
    const scalar = other === undefined ? toScalar(value) : other;
    const type = typeOfScalar(scalar);
    this.types.add(type);
    if (typeof scalar === 'number') this.numbers.add(scalar);
    if (type !== 'string' && (!isUntyped || type === 'null')) return;
    if (rules.isStrict) this.lengths.add(codePointLength(spellingOf(value)));
    if (this.choices.size <= rules.mostChoices) this.choices.add(spellingOf(value));
  }

  private typeNames(): Type[] {
    const types = new Set(this.types);
    if (types.has('number')) types.delete('integer');
    if (this.isUntyped && types.has('string'))
      for (const type of ['number', 'integer', 'boolean'] as const) types.delete(type);
    return TYPES.filter((type) => types.has(type));
  }

  schema(): JsonObject {
    const { rules, choices } = this;
    const types = this.typeNames();
    const schema: JsonObject = { type: types.length === 1 ? types[0] : types };
    if (rules.isStrict && (types.includes('number') || types.includes('integer')))
      Object.assign(schema, this.numbers.as('minimum', 'maximum'));
    if (/^string(,null)?$/.test(types.join()) && choices.size <= rules.mostChoices)
      schema.enum = types.includes('null') ? [...choices, null] : [...choices];
    else if (types.includes('string')) Object.assign(schema, this.lengths.as('minLength', 'maxLength'));
    if (this.items) schema.items = this.items.schema();
    return this.mapCount > 0 ? { ...schema, ...this.membersSchema(rules.isStrict) } : schema;
  }

  membersSchema(isClosed: boolean): JsonObject {
    const members = [...this.members];
    const proto = this.members.get(PROTO);
    return {
      properties: Object.fromEntries(members.flatMap(([key, place]) => (key === PROTO ? [] : [[key, place.schema()]]))),
      ...(proto && { patternProperties: { [`^${PROTO}$`]: proto.schema() } }),
      required: members.flatMap(([key, place]) => (place.count === this.mapCount ? [key] : [])),
      ...(isClosed && { additionalProperties: false }),
    };
  }
}

function typeOfScalar(scalar: Scalar): Type {
  if (typeof scalar === 'number') return Number.isInteger(scalar) ? 'integer' : 'number';
  return scalar === null ? 'null' : typeof scalar === 'string' ? 'string' : 'boolean';
}
