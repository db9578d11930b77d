import { accessSync, constants } from 'node:fs';
import { type Host, RunContext, STDIN_NAME } from '../io/context.ts';
import { Input } from '../io/input.ts';
import { localPath } from '../io/sources/open.ts';
import { writerFactory } from '../io/writers.ts';
import { systemError } from '../support/errors.ts';
import { useSettings } from '../values/settings.ts';
import { Chain } from './chain.ts';
import { type Command, settingsFor } from './command.ts';
import { reportingProgress, watchedWriter } from './watch.ts';

/** Fails before any output is written if a file is missing. */
function checkFiles(files: readonly string[]): void {
  for (const file of files) {
    try {
      const path = localPath(file);
      if (path !== undefined) accessSync(path, constants.R_OK);
    } catch (error) {
      throw systemError(`open ${file}`, error);
    }
  }
}

async function readInput(path: string | undefined, chain: Chain, context: RunContext): Promise<void> {
  context.position.startFile(path ?? STDIN_NAME);
  const sink = reportingProgress(chain.head, context.options, context);
  const input = await Input.open(path, context.options.input, context, sink, context.position);
  try {
    while (!chain.isSatisfied && (await input.step())) await chain.settle();
  } finally {
    await input.close();
  }
}

/** Runs the chain from start to end, over the input files or over what its first stage produces. */
export async function feed({ options, files }: Command, chain: Chain, context: RunContext): Promise<void> {
  const produce = chain.links[0]?.stage.produce;
  const paths =
    produce || options.noInput ? [] : files.length > 0 && options.input.format !== 'gen' ? files : [undefined];
  if (paths === files) checkFiles(files);
  await chain.prepare();
  await chain.start();
  while (!chain.isSatisfied && produce?.()) await chain.settle();
  for (const path of paths) if (!chain.isSatisfied) await readInput(path, chain, context);
  await chain.end();
}

/** Gives `work` a context for a run, and afterwards flushes and releases what the run holds, even if it failed. */
export async function withContext<T>(
  { options }: Command,
  host: Host,
  work: (context: RunContext) => Promise<T>,
): Promise<T> {
  const context = new RunContext(options, await settingsFor(options, host.env), host);
  const faults: unknown[] = [];
  const attempt = async <Result>(step: () => Result | Promise<Result>): Promise<Result | undefined> => {
    useSettings(context.settings);
    try {
      return await step();
    } catch (error) {
      faults.push(error);
      return undefined;
    }
  };
  const result = await attempt(() => work(context));
  await attempt(() => context.stdout.flush());
  for (const cleanup of context.cleanups) await attempt(cleanup);
  if (faults.length > 0) throw faults[0];
  return result as T;
}

/** Runs a command, and gives its exit status. */
export function runCommand(command: Command, host: Host): Promise<number> {
  return withContext(command, host, async (context) => {
    const makeWriter = await writerFactory(command.options, context);
    useSettings(context.settings);
    const writer = watchedWriter(makeWriter(context.stdout), command.options, context);
    await feed(command, await Chain.create(command.chain, writer, context), context);
    await writer.end();
    return context.exitStatus;
  });
}
