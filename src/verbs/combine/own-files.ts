import type { RunContext } from '../../io/context.ts';
import { withIoFlags } from '../../io/flags.ts';
import type { InputOptions, IoOptions } from '../../io/options.ts';

/** How a verb reads a file of its own: as the main input is read, but for `--prepipe`, and with comments never passed on. */
export function ownInput({ options }: RunContext, ioFlags: readonly string[]): InputOptions {
  const { input } = withIoFlags({ ...options, input: { ...options.input, prepipe: undefined } }, ioFlags);
  return { ...input, comments: input.comments && { ...input.comments, pass: false } };
}

/** How a verb writes a file of its own: as the main output is written, but never in colour. */
export function ownOutput({ options }: RunContext, ioFlags: readonly string[]): IoOptions {
  return { input: options.input, output: { ...withIoFlags(options, ioFlags).output, colors: undefined } };
}
