import { float, int } from '../../values/value.ts';
import { type BuiltinFunction, defineFunction } from './define.ts';
import { durationFunctions } from './durations.ts';
import { timeFormattingFunctions } from './time-formatting.ts';
import { timeParsingFunctions } from './time-parsing.ts';

/** Microseconds since 1970. The fine clock stands still while the machine sleeps, so `Date` overrules it. */
function microsecondsNow(): number {
  const fine = performance.timeOrigin + performance.now();
  const coarse = Date.now();
  return Math.floor((Math.abs(fine - coarse) < 100 ? fine : coarse) * 1000);
}

const clockFunctions: BuiltinFunction[] = [
  defineFunction({
    signature: 'systime()',
    summary: 'The present time, as a float of seconds since 1970.',
    examples: [['systime()'], ['systime() > 1700000000', 'true']],
    impure: true,
    call: () => float(microsecondsNow() / 1e6),
  }),
  defineFunction({
    signature: 'systimeint()',
    summary: 'The present time, in whole seconds since 1970.',
    examples: [['systimeint()'], ['typeof(systimeint())', 'int']],
    impure: true,
    call: () => Math.floor(microsecondsNow() / 1e6),
  }),
  defineFunction({
    signature: 'sysntime()',
    summary: 'The present time, in nanoseconds since 1970. The clock ticks in microseconds.',
    examples: [['sysntime()'], ['abs(sysntime() / 1e9 - systime()) < 60', 'true']],
    impure: true,
    call: () => int(BigInt(microsecondsNow()) * 1000n),
  }),
  defineFunction({
    signature: 'uptime()',
    summary: 'How long this process has run, as a float of seconds.',
    examples: [['uptime()'], ['typeof(uptime())', 'float']],
    impure: true,
    call: () => float(process.uptime()),
  }),
  defineFunction({
    signature: 'upntime()',
    summary: 'How long this process has run, in nanoseconds.',
    examples: [['upntime()'], ['abs(upntime() / 1e9 - uptime()) < 60', 'true']],
    impure: true,
    call: () => int(BigInt(Math.round(process.uptime() * 1e9))),
  }),
];

export const timeFunctions: BuiltinFunction[] = [
  ...timeFormattingFunctions,
  ...timeParsingFunctions,
  ...durationFunctions,
  ...clockFunctions,
];
