// Writing a view's result.
import { existsSync } from 'node:fs';
import { ENCODERS } from '../../engine/in-place.ts';
import { type Encoder, replaceFile } from '../../engine/replace-file.ts';
import type { Host } from '../../io/context.ts';
import { LINE_FIELD } from '../../io/formats/whole-lines.ts';
import type { Compression, OutputOptions } from '../../io/options.ts';
import type { ByteSink } from '../../io/sink.ts';
import { formatByExtension } from '../../io/sniff/format.ts';
import { compressionByName } from '../../io/sources/compression.ts';
import { MlrError } from '../../support/errors.ts';
import type { Loader } from '../data/loader.ts';
import { Result } from '../data/result.ts';
import type { View } from '../state/model.ts';
import { backUp } from './stored.ts';

export function encoderFor(compression: Compression | undefined): Encoder | undefined {
  if (compression && !ENCODERS[compression]) throw new MlrError(`${compression} data can be read, but not written.`);
  return compression && ENCODERS[compression];
}

/** Writes the result to a descriptor, which `name` stands for in messages. By default the output is the command's. */
export async function writeResult(
  loader: Loader,
  view: View,
  fd: number,
  name: string,
  signal: AbortSignal,
  output?: OutputOptions,
): Promise<void> {
  const job = loader.job(view, fd);
  const options = { ...job.options, output: output ?? job.options.output };
  const result = new Result({ ...job, options, output: name, isOnce: true }, () => {});
  try {
    await result.outcome(signal);
    for (const { spool } of loader.sources) if (spool?.fault) throw new MlrError(spool.fault);
  } finally {
    await result.stop();
  }
}

/** Writes the result to a file in one step. One that exists is backed up, and a failure leaves it as it was. */
export async function exportResult(
  loader: Loader,
  view: View,
  path: string,
  host: Host,
  signal: AbortSignal,
): Promise<void> {
  const format = formatByExtension(path) ?? (path.match(/\.(txt|log)$/i) ? textFormat(loader) : undefined);
  if (format === undefined)
    throw new MlrError(`${path} names no format; end it with .csv, .tsv, .json, .xlsx or the like.`);
  const { output } = loader.reading.optionsFor(view);
  const write = async ({ fd = -1 }: ByteSink): Promise<number> => {
    // Flags such as --ofs were meant for the command's own format.
    await writeResult(
      loader,
      view,
      fd,
      path,
      signal,
      (output.format ?? format) === format ? { ...output, format } : { format },
    );
    if (existsSync(path)) await backUp(host.env, path);
    return 0;
  };
  await replaceFile(path, write, encoderFor(compressionByName(path)));
}

const textFormat = ({ rows }: Loader): string => (rows?.columns.join() === LINE_FIELD ? 'lines' : 'pprint');
