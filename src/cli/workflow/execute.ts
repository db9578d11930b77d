import { Chain } from '../../engine/chain.ts';
import { Feeder } from '../../engine/feeder.ts';
import { settleFormats } from '../../engine/formats.ts';
import { withContext } from '../../engine/run.ts';
import { watchedWriter } from '../../engine/watch.ts';
import type { Host, RunContext } from '../../io/context.ts';
import { encodingSink } from '../../io/encodings/encoding-sink.ts';
import type { Writer } from '../../io/formats/format.ts';
import { Output } from '../../io/output.ts';
import type { ByteSink } from '../../io/sink.ts';
import { writerFactory } from '../../io/writers.ts';
import { MlrError, OutputClosed, Stop } from '../../support/errors.ts';
import { useSettings } from '../../values/settings.ts';
import { PRINTED, STAGE_PREFIX } from './flow.ts';
import { type PlannedOutput, withDrafts } from './outputs.ts';
import type { PlannedStage } from './plan.ts';
import { StageResult } from './result.ts';

/** A sink that drops what comes after its reader has left, as `head` does, so that the files still get written. */
function outlivingReader(sink: ByteSink): ByteSink {
  return {
    ...sink,
    write(bytes) {
      try {
        sink.write(bytes);
      } catch (error) {
        if (!(error instanceof OutputClosed)) throw error;
      }
    },
  };
}

function allOf(writers: readonly Writer[], context: RunContext): Writer {
  return {
    push(record) {
      // A writer may flatten the record that it is given.
      for (let i = 0; i < writers.length; i++) writers[i].push(i + 1 < writers.length ? record.copy() : record);
    },
    async end() {
      for (const writer of writers) {
        useSettings(context.settings);
        await writer.end();
      }
    },
  };
}

class Execution {
  private readonly results = new Map<string, StageResult>();
  /** What each stage that has run learned of its input. */
  private readonly settled = new Map<string, Pick<RunContext, 'options' | 'position'>>();

  constructor(
    private readonly host: Host,
    private readonly drafts: ReadonlyMap<string, ByteSink>,
  ) {}

  private async writerFor({ path, options }: PlannedOutput, context: RunContext): Promise<Writer> {
    const draft = this.drafts.get(path);
    if (!draft) return (await writerFactory(context.options, context))(context.stdout);
    const out = new Output(encodingSink(draft, options));
    context.cleanups.push(() => out.flush());
    return (await writerFactory({ input: context.options.input, output: options }, context))(out);
  }

  private runStage({ name, command, needs, outputs }: PlannedStage, isNeeded: boolean): Promise<number> {
    const { options, files } = command;
    const source = this.settled.get(files[0]);
    if (source) {
      // As within one chain, the format that the records came in decides how they are nested and printed.
      Object.assign(options.input, { format: source.options.input.format, isFormatGuessed: true });
      options.output.format ??= source.options.output.format;
    }
    // Other threads cannot read a stage.
    if (needs.length > 0) options.threads = 1;
    const recordInputs = new Map(Array.from(this.results, ([key, result]) => [key, () => result.batches()]));
    return withContext(command, { ...this.host, recordInputs }, async (context) => {
      await settleFormats(command, context);
      const { position } = context;
      position.headerLines.push(...(source?.position.headerLines ?? []));
      position.hadArray = source?.position.hadArray ?? false;
      this.settled.set(STAGE_PREFIX + name, { options, position });
      const writers: Writer[] = [];
      for (const output of outputs) writers.push(await this.writerFor(output, context));
      if (isNeeded) {
        const result = new StageResult(options.tmpdir);
        this.results.set(STAGE_PREFIX + name, result);
        writers.push(result.writer(context));
      }
      const writer = watchedWriter(allOf(writers, context), options, context);
      const chain = await Chain.create(command.chain, writer, context);
      await new Feeder(command, chain, context).run();
      if (!chain.links.at(-1)?.stage.printsOnly) await writer.end();
      return context.exitStatus;
    });
  }

  async run(stages: readonly PlannedStage[]): Promise<number> {
    try {
      for (const [index, stage] of stages.entries()) {
        const wanted = new Set(
          stages.slice(index + 1).flatMap(({ needs }) => needs.map(({ value }) => STAGE_PREFIX + value)),
        );
        const status = await this.runStage(stage, wanted.has(STAGE_PREFIX + stage.name)).catch((error) => {
          if (error instanceof Stop && this.drafts.size > 0)
            throw new MlrError(`the stage ${stage.name} stopped the workflow, so no output was written.`);
          if (error instanceof MlrError) error.message = `stage ${stage.name}: ${error.message}`;
          throw error;
        });
        if (status !== 0) throw new MlrError(`the stage ${stage.name} failed, so no output was written.`);
        for (const [key, result] of this.results) if (!wanted.has(key)) result.close();
      }
      return 0;
    } finally {
      for (const result of this.results.values()) result.close();
    }
  }
}

/** Runs the stages in turn. No output file changes unless they all succeed. */
export function executeFlow(stages: readonly PlannedStage[], host: Host): Promise<number> {
  const paths = stages.flatMap(({ outputs }) => outputs.map(({ path }) => path)).filter((path) => path !== PRINTED);
  const stdout = paths.length > 0 ? outlivingReader(host.stdout) : host.stdout;
  return withDrafts(paths, (drafts) => new Execution({ ...host, stdout }, drafts).run(stages));
}
