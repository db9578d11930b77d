// The verbs behind each action.
import { spellingOf } from '../../values/format.ts';
import type { Value } from '../../values/value.ts';
import type { Step, TimeWindow } from './model.ts';
import { literalRegex, programField, programString } from './quoting.ts';

type Words = readonly string[];

/** A field that a step adds for its own use, and drops again. */
const SCRATCH = '_view';
const SUMMARIZERS = 'field_type,count,null_count,distinct_count,mode,sum,mean,stddev,min,p25,median,p75,max';
/** The verbs that only choose or arrange rows and columns. */
const ARRANGING = /^(cut|filter|grep|group-by|having-fields|head|reorder|search|select|slice|sort|tac|tail)$/;

export function joined(verbs: readonly Words[]): string[] {
  return verbs.flatMap((words, i) => (i === 0 ? words : ['then', ...words]));
}

/** Whether a name can stand in an option that takes names with commas between them. */
const isListable = (name: string): boolean => name !== '' && !name.includes(',');

function withScratchCopy(name: string, ...verbs: Words[]): string[] {
  return joined([['put', `$${SCRATCH} = ${programField(name)}`], ...verbs, ['cut', '-x', '-f', SCRATCH]]);
}

/** A verb that the user typed. */
export function typedStep(words: Words): Step {
  return { words, keepsCells: ARRANGING.test(words[0]) || words.join() === 'cat' };
}

export const MERGING: Step = { words: ['cat', '--filename'] };

export function sorting(column: string, isNumeric: boolean, descending: boolean): Step {
  const flag = isNumeric ? (descending ? '-nr' : '-nf') : descending ? '-r' : '-f';
  const words = isListable(column) ? ['sort', flag, column] : withScratchCopy(column, ['sort', flag, SCRATCH]);
  return { words, keepsCells: true, sorts: { column, descending } };
}

function searching(column: string, keep: boolean, ...words: Words): Step {
  return { words: ['search', '-f', column, ...(keep ? [] : ['-v']), ...words], keepsCells: true };
}

/** A pattern with no capital letter ignores case. */
export const ignoresCase = (pattern: string): boolean => !/\p{Lu}/u.test(pattern.replace(/\\./g, ''));

export function matching(column: string, pattern: string, keep: boolean): Step {
  const flags = ignoresCase(pattern) && /\p{Ll}/u.test(pattern) ? ['-i'] : [];
  return searching(column, keep, ...flags, pattern.replace(/^-/, '\\-'));
}

export function equalTo(column: string, value: Value, keep: boolean): Step {
  const field = programField(column);
  const filtering = (test: string): Step => typedStep(['filter', ...(keep ? [] : ['-x']), test]);
  if (value === undefined) return filtering(`is_absent(${field})`);
  const text = spellingOf(value);
  // No command line can hold these.
  if (/[\0\p{Cs}]/u.test(text)) return filtering(`is_present(${field}) && ${field} == ${programString(text)}`);
  return searching(column, keep, '-w', ...(text.startsWith('-') ? [literalRegex(text)] : ['-F', text]));
}

export function hiding(column: string): Step {
  return typedStep(['cut', '-x', ...(isListable(column) ? ['-f', column] : ['-r', '-f', `^${literalRegex(column)}$`])]);
}

/** Moves a column to the front, or before (`-b`) or after (`-a`) another. */
export function moving(column: string, ...place: [] | ['-a' | '-b', string]): Step {
  return typedStep([
    'reorder',
    ...(isListable(column) ? ['-f', column] : ['-r', `^${literalRegex(column)}$`]),
    ...place,
  ]);
}

export function counting(column: string): Step {
  return { words: ['frequency', '-f', column], counts: column };
}

export function summarizing(column: string): Step {
  return {
    words: joined([
      ['select', '-f', column],
      ['summary', '--transpose', '-a', SUMMARIZERS],
    ]),
  };
}

export function openingJson(column: string, isText: boolean): Step {
  const only = isListable(column) ? ['-f', column] : [];
  const field = programField(column);
  const parse =
    only.length > 0 ? ['json-parse', '-k', ...only] : ['put', `${field} = json_parse(${field}) ??? ${field}`];
  return { words: joined([...(isText ? [parse] : []), ['flatten', ...only]]) };
}

export function parsingLog(column: string): Step {
  return { words: ['parse', '-f', column, '--log', 'auto'] };
}

const TO_SECONDS = ['datefmt', '-f', SCRATCH, '--format', '%s'];
const SECONDS = `int($${SCRATCH})`;

/** Gives one record, whose `latest` is the latest time in the column as seconds. */
export function latestTime(column: string): Step {
  const program = `is_int(${SECONDS}) {@latest = max(@latest, ${SECONDS})} end {emit @latest}`;
  return { words: withScratchCopy(column, TO_SECONDS, ['put', '-q', program]) };
}

/** `start` is the earliest time that is kept, or for a window by arrival, the number of the first record. */
export function windowFrom(window: TimeWindow, start: number): Step {
  const words =
    window.column === undefined
      ? ['slice', '--start', String(start)]
      : withScratchCopy(window.column, TO_SECONDS, ['filter', `is_int(${SECONDS}) && ${SECONDS} >= ${start}`]);
  return { words, keepsCells: true, window };
}
