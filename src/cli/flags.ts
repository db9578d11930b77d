import type { Command } from '../engine/command.ts';
import { type FlagSection, flag, flagWith } from '../io/flag.ts';

/** The main flags, apart from those in `IO_FLAGS`. */
export const RUN_FLAGS: readonly FlagSection<Command>[] = [
  {
    title: 'Running',
    flags: [
      flagWith('--from', 'FILE', 'Read this file, as if it were named after the chain.', ({ files }, file) => {
        files.push(file);
      }),
      flag('-n', 'Read no input.', ({ options }) => {
        options.noInput = true;
      }),
      flagWith('--ofmt', 'FORMAT', 'Print every float with this format, such as %.4f.', ({ options }, format) => {
        options.floatFormat = format;
      }),
    ],
  },
];
