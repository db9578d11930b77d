import type { RunContext } from '../io/context.ts';
import type { RecordSink } from '../record/record.ts';
import { useSettings } from '../values/settings.ts';
import type { Flow, Stage } from '../verbs/define.ts';
import type { VerbCall } from '../verbs/parse.ts';
import { loadVerb } from '../verbs/registry.ts';

export interface Link {
  name: string;
  stage: Stage;
  flow: Flow;
}

/** The stages of a command, each pushing to the next and the last to a sink. */
export class Chain {
  /** Where records go in. */
  readonly head: RecordSink;

  private constructor(
    readonly links: readonly Link[],
    sink: RecordSink,
    private readonly context: RunContext,
  ) {
    this.head = links[0]?.stage ?? sink;
  }

  /** Creates the stages. That checks them, and has no other effect. */
  static async create(calls: readonly VerbCall[], sink: RecordSink, context: RunContext): Promise<Chain> {
    const links: Link[] = [];
    for (const { name, options } of calls.toReversed()) {
      const verb = await loadVerb(name);
      useSettings(context.settings);
      const stage = await verb.create(options, links[0]?.stage ?? sink, context);
      links.unshift({
        name,
        stage,
        flow: stage.flow ?? (typeof verb.flow === 'string' ? verb.flow : verb.flow(options)),
      });
    }
    return new Chain(links, sink, context);
  }

  private async each(hook: 'prepare' | 'start' | 'settle' | 'end'): Promise<void> {
    for (const { stage } of this.links) {
      useSettings(this.context.settings);
      if (hook === 'end' && stage.settle) await stage.settle();
      useSettings(this.context.settings);
      if (stage[hook]) await stage[hook]();
    }
    await this.context.drain();
  }

  prepare(): Promise<void> {
    return this.each('prepare');
  }

  start(): Promise<void> {
    return this.each('start');
  }

  /** To be awaited between chunks. */
  settle(): Promise<void> {
    return this.each('settle');
  }

  end(): Promise<void> {
    return this.each('end');
  }

  /** Whether reading can stop. */
  get isSatisfied(): boolean {
    for (const { stage } of this.links) {
      if (stage.isSatisfied?.()) return true;
      if (stage.needsAllRecords) return false;
    }
    return false;
  }
}
