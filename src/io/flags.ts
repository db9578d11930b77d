import { Arguments } from '../support/arguments.ts';
import { type FlagSection, findFlag } from './flag.ts';
import { DIALECT_FLAGS } from './flags/dialects.ts';
import { FORMAT_FLAGS } from './flags/formats.ts';
import { REAL_FILE_FLAGS } from './flags/real-files.ts';
import { SEPARATOR_FLAGS } from './flags/separators.ts';
import { setting } from './flags/setting.ts';
import { SOURCE_FLAGS } from './flags/sources.ts';
import type { IoOptions } from './options.ts';

/** The flags about reading and writing. Verbs with files of their own take them too. */
export const IO_FLAGS: readonly FlagSection<IoOptions>[] = [
  FORMAT_FLAGS,
  SEPARATOR_FLAGS,
  ...DIALECT_FLAGS,
  REAL_FILE_FLAGS,
  ...SOURCE_FLAGS,
  {
    title: 'Flushing',
    flags: [
      setting('--fflush', 'Write each record at once.', {}, { flushEachRecord: true }),
      setting(
        '--no-fflush',
        'Write in blocks, and whenever input pauses. This is the default.',
        {},
        { flushEachRecord: false },
      ),
    ],
  },
];

/** A copy of `options`, changed by the flags in `words`, which a verb collected. */
export function withIoFlags(options: IoOptions, words: readonly string[]): IoOptions {
  const changed = structuredClone({ input: options.input, output: options.output });
  const args = new Arguments(words);
  const { format, isFormatGuessed } = changed.input;
  if (isFormatGuessed) Object.assign(changed.input, { format: undefined, isFormatGuessed: false });
  while (!args.isEmpty) {
    const name = args.take('');
    findFlag(IO_FLAGS, name)?.apply(changed, args, name);
  }
  if (isFormatGuessed && changed.input.format === undefined) Object.assign(changed.input, { format, isFormatGuessed });
  return changed;
}
