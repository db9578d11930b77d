import { type Host, RunContext } from '../io/context.ts';
import { DEFAULT_FORMAT } from '../io/options.ts';
import { writerFactory } from '../io/writers.ts';
import { useSettings } from '../values/settings.ts';
import { Chain } from './chain.ts';
import { type Command, settingsFor } from './command.ts';
import { Feeder, threadCount } from './feeder.ts';
import { settleFormats } from './formats.ts';
import { growingVerbs } from './memory-guard.ts';
import { runRoomily } from './roomy.ts';
import { watchedWriter } from './watch.ts';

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
export function runCommand(given: Command, host: Host): Promise<number> {
  const { input, output } = given.options;
  const command = { ...given, options: { ...given.options, input: { ...input }, output: { ...output } } };
  return withContext(command, host, async (context) => {
    await settleFormats(command, context);
    const makeWriter = await writerFactory(command.options, context);
    useSettings(context.settings);
    context.stdout.print(command.options.preamble ?? '');
    const watched = watchedWriter(makeWriter(context.stdout), command.options, context);
    const keeper =
      command.options.keepHeader && new (await import('./keep-header.ts')).HeaderKeeper(watched, command, context);
    const writer = keeper || watched;
    const chain = await Chain.create(command.chain, writer, context);
    if (keeper) keeper.watch(chain);
    if (command.options.showPlan) {
      const { input, output } = command.options;
      const formats = { input: input.format ?? DEFAULT_FORMAT, output: output.format ?? DEFAULT_FORMAT };
      context.stdout.print((await import('./plan.ts')).describePlan(chain, threadCount(command.options), formats));
      return 0;
    }
    const growing = growingVerbs(chain.links);
    const { noInput, modules } = command.options;
    // On another thread, a module of `--js` would be evaluated a second time.
    const mayMove = host.isProcess && growing.length > 0 && !noInput && !modules && !chain.links[0].stage.produce;
    const status = mayMove && !context.openedEarly ? await runRoomily(command, growing, context) : undefined;
    if (status !== undefined) return status;
    await new Feeder(command, chain, context, context.stdout).run();
    if (!chain.links.at(-1)?.stage.printsOnly) await writer.end();
    if (context.fieldWatches.some(({ missing }) => missing.size > 0))
      (await import('./missing-fields.ts')).reportMissingFields(context, command.options.strict ?? false);
    return context.exitStatus;
  });
}
