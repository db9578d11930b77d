// What the bundle exports.
import { STDIN_NAME } from '../io/context.ts';
import { descriptorSink } from '../io/sink.ts';
import { descriptorSource } from '../io/source.ts';
import { main } from './main.ts';

export { main };

export function runOnProcess(words: readonly string[]): Promise<number> {
  return main(words, {
    stdin: descriptorSource(0, STDIN_NAME),
    stdout: descriptorSink(1, 'standard output'),
    stderr: descriptorSink(2, 'standard error'),
    env: process.env,
  });
}

export async function start(): Promise<void> {
  process.exit(await runOnProcess(process.argv.slice(2)));
}
