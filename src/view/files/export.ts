// Writing a view's result.
import { closeSync, existsSync, openSync, rmSync } from 'node:fs';
import { replaceFile } from '../../engine/replace-file.ts';
import type { Host } from '../../io/context.ts';
import type { OutputOptions } from '../../io/options.ts';
import type { ByteSink } from '../../io/sink.ts';
import { MlrError, systemError } from '../../support/errors.ts';
import type { Loader } from '../data/loader.ts';
import { Result } from '../data/result.ts';
import type { View } from '../state/model.ts';
import { backUp } from './stored.ts';

/** Writes the result to a descriptor, which `name` stands for in messages. */
export async function writeResult(
  loader: Loader,
  view: View,
  output: OutputOptions,
  fd: number,
  name: string,
  signal: AbortSignal,
): Promise<void> {
  const job = loader.job(view, fd);
  const options = {
    ...job.options,
    input: job.from ? (loader.reading ?? job.options.input) : job.options.input,
    output,
  };
  const result = new Result({ ...job, options, output: name, isOnce: true }, () => {});
  try {
    await result.outcome(signal);
    for (const { spool } of loader.sources) if (spool?.fault) throw new MlrError(spool.fault);
  } finally {
    await result.stop();
  }
}

/** Writes the result to a file. One that exists is backed up and replaced in one step; a failure leaves it as it was. */
export async function exportResult(
  loader: Loader,
  view: View,
  path: string,
  host: Host,
  signal: AbortSignal,
): Promise<void> {
  const output = await outputFor(path, loader);
  const write = async ({ fd = -1 }: ByteSink): Promise<number> => {
    await writeResult(loader, view, output, fd, path, signal);
    return 0;
  };
  const isNew = !existsSync(path);
  try {
    if (isNew) closeSync(openSync(path, 'wx'));
    else await backUp(host.env, path);
  } catch (error) {
    throw systemError(`write ${path}`, error);
  }
  try {
    await replaceFile(path, write);
  } catch (error) {
    if (isNew) rmSync(path, { force: true });
    throw error;
  }
}

async function outputFor(path: string, _loader: Loader): Promise<OutputOptions> {
  return { format: path.split('.').at(-1) };
}
