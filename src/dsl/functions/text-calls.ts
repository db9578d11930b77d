import { typeError } from '../../values/format.ts';
import type { Value } from '../../values/value.ts';
import { asText } from './text-arguments.ts';

/** A call on any number of texts. An absent argument gives absent, so that records without the field are left alone. */
export function onTexts(name: string, compute: (...texts: string[]) => Value): (...args: Value[]) => Value {
  return (...args) => {
    const texts = args.map(asText);
    if (texts.every((text) => text !== undefined)) return compute(...texts);
    return args.includes(undefined) ? undefined : typeError(name, ...args);
  };
}
