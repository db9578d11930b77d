import type { ErrorObject, ValidateFunction } from 'ajv';
import type { Rec } from '../../record/record.ts';
import { MlrError } from '../../support/errors.ts';
import { type JsonObject, otherReading, type Scalar, toJson } from './json-data.ts';

const LONGEST_SHOWN = 80;

/** JSON on one line, with no character that a terminal would obey. */
function quoted(value: unknown): string {
  return JSON.stringify(value).replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

function shown(value: unknown): string {
  const text = quoted(value);
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}...` : text;
}

function pathOf({ instancePath }: ErrorObject): string[] {
  const steps = instancePath.split('/').slice(1);
  return steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** Whether the rule that failed names `reading`, or its type. Passing only because no rule applies is not enough. */
function asksFor({ keyword, params, parentSchema }: ErrorObject, reading: Scalar): boolean {
  const types = [parentSchema?.type].flat();
  if (reading === null && types.includes('null')) return true;
  if (keyword === 'type') return types.includes(typeof reading);
  return keyword === 'enum' ? params.allowedValues.includes(reading) : params.allowedValue === reading;
}

function demandOf({ keyword, params, message }: ErrorObject): string {
  if (keyword === 'type') return `must be ${[params.type].flat().join(' or ')}`;
  if (keyword === 'enum') return `must be one of ${shown(params.allowedValues)}`;
  if (keyword === 'const') return `must be ${shown(params.allowedValue)}`;
  if (keyword === 'pattern') return `must match ${shown(params.pattern)}`;
  return keyword === 'false schema' ? 'is not allowed' : quoted(message).slice(1, -1).replaceAll('\\"', '"');
}

/** `given` is the record as it was first read. */
function describe(error: ErrorObject, given: JsonObject): string {
  const { missingProperty, additionalProperty, unevaluatedProperty } = error.params;
  let value: unknown = given;
  const names = pathOf(error).map((step) => {
    // Arrays count from 1, as in flattened keys.
    const name = Array.isArray(value) ? String(Number(step) + 1) : step;
    value = (value as JsonObject)[step];
    return name;
  });
  const field = (...last: string[]): string => `field ${quoted([...names, ...last].join('.'))}`;
  if (missingProperty !== undefined) return `${field(missingProperty)} is missing`;
  const extra = additionalProperty ?? unevaluatedProperty;
  if (extra !== undefined) return `${field(extra)} is not allowed`;
  if (names.length === 0) return `the record ${demandOf(error)}`;
  return `${field()} ${demandOf(error)}, but is ${shown(value)}`;
}

function errorsIn(data: JsonObject, check: ValidateFunction): ErrorObject[] {
  try {
    return check(data) ? [] : (check.errors ?? []);
  } catch (error) {
    const reason = error instanceof RangeError ? 'its $ref leads in a circle' : (error as Error).message;
    throw new MlrError(`validate: the schema cannot be applied: ${reason}`, { cause: error });
  }
}

/** What is wrong with a record. A field of untyped input is given its other reading where the schema asks for that. */
export function faultsOf(record: Rec, check: ValidateFunction, isUntyped: boolean): string[] {
  const given: JsonObject = Object.fromEntries(record.keys.map((key, i) => [key, toJson(record.at(i))]));
  let errors = errorsIn(given, check);
  if (errors.length === 0) return [];
  const readings = (isUntyped ? errors : []).flatMap((error) => {
    const path = pathOf(error);
    const reading = path.length === 1 ? otherReading(record.get(path[0])) : undefined;
    return reading !== undefined && asksFor(error, reading) ? [[path[0], reading]] : [];
  });
  if (readings.length > 0) errors = errorsIn({ ...given, ...Object.fromEntries(readings) }, check);
  // A failed `if` only repeats the faults of its branch.
  return [...new Set(errors.filter(({ keyword }) => keyword !== 'if').map((error) => describe(error, given)))];
}
