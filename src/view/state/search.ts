import { MlrError } from '../../support/errors.ts';
import { memoize } from '../../support/memoize.ts';
import { Regex } from '../../values/regex.ts';
import { literalRegex } from './quoting.ts';
import { ignoresCase } from './steps.ts';

/** What `/` looks for: a regular expression, or if the text is not a valid one, the text itself. */
export const searchRegex = memoize((text) => {
  const flags = ignoresCase(text) ? '(?i)' : '';
  try {
    return new Regex(flags + text);
  } catch (error) {
    if (!(error instanceof MlrError)) throw error;
    return new Regex(flags + literalRegex(text));
  }
});
