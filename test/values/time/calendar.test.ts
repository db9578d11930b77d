import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wallClock, wallSeconds, weekdayOf } from '../../../src/values/time/calendar.ts';

test('the calendar agrees with Date, there and back', () => {
  const property = fc.property(fc.integer({ min: -8e12, max: 8e12 }), (seconds) => {
    const [clock, date] = [wallClock(seconds), new Date(seconds * 1000)];
    expect(clock).toEqual({
      year: date.getUTCFullYear(),
      month: date.getUTCMonth() + 1,
      day: date.getUTCDate(),
      hour: date.getUTCHours(),
      minute: date.getUTCMinutes(),
      second: date.getUTCSeconds(),
    });
    expect([wallSeconds(clock), weekdayOf(clock)]).toEqual([seconds, date.getUTCDay()]);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
