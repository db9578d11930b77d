import { UsageError } from '../../support/errors.ts';
import { unbackslash } from '../../values/text.ts';
import { type FlagSection, flagWith } from '../flag.ts';
import type { IoOptions, Separators } from '../options.ts';
import { type IoFlag, setting } from './setting.ts';

export const SEPARATOR_ALIASES: Readonly<Record<string, string>> = {
  ascii_esc: '\x1b',
  ascii_etx: '\x03',
  ascii_fs: '\x1c',
  ascii_gs: '\x1d',
  ascii_null: '\x00',
  ascii_rs: '\x1e',
  ascii_soh: '\x01',
  ascii_stx: '\x02',
  ascii_us: '\x1f',
  asv_fs: '\x1f',
  asv_rs: '\x1e',
  colon: ':',
  comma: ',',
  cr: '\r',
  crcr: '\r\r',
  crlf: '\r\n',
  crlfcrlf: '\r\n\r\n',
  equals: '=',
  lf: '\n',
  lflf: '\n\n',
  newline: '\n',
  pipe: '|',
  semicolon: ';',
  slash: '/',
  space: ' ',
  tab: '\t',
  usv_fs: '\u241f',
  usv_rs: '\u241e',
};

export const PATTERN_ALIASES: Readonly<Record<string, string>> = {
  spaces: '( )+',
  tabs: '(\\t)+',
  whitespace: '([ \\t])+',
};

type PatternKey = 'fieldPattern' | 'pairPattern';

const lookUp = (table: Readonly<Record<string, string>>, name: string): string | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;

/** The text of a separator that was typed as an alias, or with backslash escapes. */
export function separatorNamed(text: string): string {
  return lookUp(SEPARATOR_ALIASES, text) ?? unbackslash(text);
}

function separatorFlags(suffix: string, what: string, key: keyof Separators, patternKey?: PatternKey): IoFlag[] {
  const forSides = (name: string, ...sides: (keyof IoOptions)[]): IoFlag =>
    flagWith(name, 'TEXT', `What separates ${what} in ${sides.join(' and ')}.`, (options, text) => {
      if (sides[0] === 'input') {
        if (text === '') throw new UsageError(`${name} needs a separator that is not empty.`);
        if (patternKey) options.input[patternKey] = lookUp(PATTERN_ALIASES, text);
      }
      // Both kinds of line end are always understood, so `auto` asks for nothing.
      if (text === 'auto' || (sides[0] === 'input' && patternKey && options.input[patternKey])) return;
      for (const side of sides) options[side][key] = separatorNamed(text);
    });
  const flags = [
    forSides(`--${suffix}`, 'input', 'output'),
    forSides(`--i${suffix}`, 'input'),
    forSides(`--o${suffix}`, 'output'),
  ];
  if (patternKey === undefined) return flags;
  const help = `A regular expression for what separates ${what} in input; or spaces, tabs or whitespace.`;
  return flags.concat(
    flagWith<IoOptions>(`--i${suffix}-regex`, 'REGEX', help, ({ input }, text) => {
      input[patternKey] = lookUp(PATTERN_ALIASES, text) ?? text;
    }),
  );
}

export const SEPARATOR_FLAGS: FlagSection<IoOptions> = {
  title: 'Separators',
  flags: [
    ...separatorFlags('fs', 'fields', 'fieldSeparator', 'fieldPattern'),
    ...separatorFlags('ps', 'a key from its value', 'pairSeparator', 'pairPattern'),
    ...separatorFlags('rs', 'records', 'recordSeparator'),
    setting('--repifs', 'Take a run of field separators in input as one, unless they are a regular expression.', {
      repeatSeparators: true,
    }),
  ],
};
