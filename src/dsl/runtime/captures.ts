import { spellingOf, typeError } from '../../values/format.ts';
import { compileRegex, interpolateCaptures } from '../../values/regex.ts';
import { isNumeric, type Value } from '../../values/value.ts';

const isText = (value: Value): boolean => typeof value === 'string' || typeof value === 'boolean' || isNumeric(value);

/** `=~` where nothing reads its captures. */
export function matches(text: Value, regex: Value): Value {
  if (text === undefined || regex === null) return text === undefined ? text : null;
  if (!isText(text) || typeof regex !== 'string') return typeError('=~', text, regex);
  return compileRegex(regex).test(spellingOf(text));
}

/** What the last `=~` or `!=~` captured. Each call of a function has its own. */
export class Captures {
  /** Before any match, `\1` stands for itself; after a failed one, for nothing. */
  private groups: string[] | undefined = undefined;

  reset(): void {
    this.groups = undefined;
  }

  match(text: Value, regex: Value): Value {
    if (regex === null || text === undefined) {
      this.reset();
      return text === undefined ? text : null;
    }
    if (!isText(text) || typeof regex !== 'string') return typeError('=~', text, regex);
    const groups = compileRegex(regex).exec(spellingOf(text));
    this.groups = groups ?? [];
    return groups !== undefined;
  }

  interpolate(text: string): Value {
    return this.groups === undefined ? text : interpolateCaptures(text, this.groups);
  }
}
