import type { ByteSink } from '../io/sink.ts';
import { encodeText } from '../values/text.ts';

export function print(sink: ByteSink, text: string): void {
  sink.write(encodeText(text));
}
