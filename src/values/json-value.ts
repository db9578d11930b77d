import { decodeJson, JsonError } from './json-decode.ts';
import { ErrorValue, type Value } from './value.ts';

/** The value of JSON text found within a field, where a fault is an error value and does not end the run. */
export function parseJsonValue(text: string): Value {
  try {
    return decodeJson(text);
  } catch (error) {
    if (error instanceof JsonError) return new ErrorValue(error.message);
    throw error;
  }
}
