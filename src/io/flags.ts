import { Arguments } from '../support/arguments.ts';
import { unbackslash } from '../values/text.ts';
import { type Flag, type FlagSection, findFlag, flag, flagWith } from './flag.ts';
import { FORMATS } from './formats/registry.ts';
import type { IoOptions, Separators } from './options.ts';

type IoFlag = Flag<IoOptions>;

function setFormats({ input, output }: IoOptions, from: string | undefined, to: string | undefined): void {
  if (from) input.format = from;
  if (to) output.format = to;
}

const formatFlags = Object.keys(FORMATS).flatMap((name): IoFlag[] => [
  flag(`--${name}`, `Read and write ${name}.`, (options) => setFormats(options, name, name)),
  flag(`--i${name}`, `Read ${name}.`, (options) => setFormats(options, name, undefined)),
  flag(`--o${name}`, `Write ${name}.`, (options) => setFormats(options, undefined, name)),
]);

const byLetter = new Map(Object.entries(FORMATS).flatMap(([name, { letter }]) => (letter ? [[letter, name]] : [])));

const conversionFlag: IoFlag = flag(
  [...byLetter.keys()].flatMap((from) => [...byLetter.keys()].map((to) => `--${from}2${to}`)).join(' '),
  'Read the format with the first letter, and write the one with the second.',
  (options, name) => setFormats(options, byLetter.get(name[2]), byLetter.get(name[4])),
);

const SEPARATOR_NAMES = new Map(Object.entries({ comma: ',', tab: '\t', space: ' ', pipe: '|', semicolon: ';' }));

function separatorFlags(suffix: string, key: keyof Separators, what: string): IoFlag[] {
  const set = (sides: (keyof IoOptions)[]) => (options: IoOptions, text: string) => {
    for (const side of sides) options[side][key] = SEPARATOR_NAMES.get(text) ?? unbackslash(text);
  };
  return [
    flagWith(`--${suffix}`, 'TEXT', `What separates ${what} in input and output.`, set(['input', 'output'])),
    flagWith(`--i${suffix}`, 'TEXT', `What separates ${what} in input.`, set(['input'])),
    flagWith(`--o${suffix}`, 'TEXT', `What separates ${what} in output.`, set(['output'])),
  ];
}

/** The flags about reading and writing. Verbs with files of their own take them too. */
export const IO_FLAGS: readonly FlagSection<IoOptions>[] = [
  { title: 'Formats', flags: [...formatFlags, conversionFlag] },
  {
    title: 'Separators',
    flags: [
      ...separatorFlags('fs', 'fieldSeparator', 'fields'),
      ...separatorFlags('ps', 'pairSeparator', 'a key from its value'),
      ...separatorFlags('rs', 'recordSeparator', 'records'),
    ],
  },
];

/** A copy of `options`, changed by the flags in `words`, which a verb collected. */
export function withIoFlags(options: IoOptions, words: readonly string[]): IoOptions {
  const changed = structuredClone({ input: options.input, output: options.output });
  const args = new Arguments(words);
  while (!args.isEmpty) {
    const name = args.take('');
    findFlag(IO_FLAGS, name)?.apply(changed, args, name);
  }
  return changed;
}
