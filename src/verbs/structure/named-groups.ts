import { UsageError } from '../../support/errors.ts';
import { compileRegex, Regex } from '../../values/regex.ts';
import { captured, type TextParser } from './contents.ts';

/** Quoted text, an escape or a class, which may look like a group and is none; or else the opening of a named group. */
const TOKEN = /\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]|(\(\?P?<\w+>)/gs;

/** Reads a text as the named groups of the first match of `pattern`. */
export function regexParser(pattern: string): TextParser {
  const { groupNames, source } = compileRegex(pattern);
  if (groupNames.size === 0) throw new UsageError('parse: --regex needs a named group, such as (?P<status>\\d+).');
  const [keys, groups] = [[...groupNames.keys()], [...groupNames.values()]];
  // Only a pattern without names can run on the fast engine.
  const regex = new Regex(source.replace(TOKEN, (token, opening) => (opening ? '(' : token)));
  return (text) => {
    const match = regex.exec(text);
    return match && captured(keys, groups, match);
  };
}
