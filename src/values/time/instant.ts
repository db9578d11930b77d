import { int, isInt, type Numeric, toBigInt, toDouble } from '../value.ts';

/** A point in time: whole seconds since 1970 UTC, and from 0 to 999,999,999 nanoseconds after that. */
export interface Instant {
  seconds: number;
  nanos: number;
}

export const NANOS_PER_SECOND = 1e9;

function normalized(seconds: number, nanos: number): Instant {
  return nanos < 0 ? { seconds: seconds - 1, nanos: nanos + NANOS_PER_SECOND } : { seconds, nanos };
}

/**
 * The instant that is `count` units after 1970, with `perSecond` units to the second. An int is divided exactly. Gives
 * `undefined` if 64 bits cannot hold the seconds.
 */
export function instantFromCount(count: Numeric, perSecond = 1): Instant | undefined {
  if (perSecond > 1 && isInt(count)) {
    const [whole, divisor] = [toBigInt(count), BigInt(perSecond)];
    return normalized(Number(whole / divisor), Number(whole % divisor) * (NANOS_PER_SECOND / perSecond));
  }
  const seconds = toDouble(count) / perSecond;
  if (!(Math.abs(seconds) <= 2 ** 63)) return undefined;
  const whole = Math.trunc(seconds);
  return normalized(whole, Math.trunc((seconds - whole) * NANOS_PER_SECOND));
}

/** Seconds since 1970. The fraction is rounded by way of nanoseconds, as Miller rounds it. */
export function secondsOf({ seconds, nanos }: Instant): number {
  return nanos === 0 ? seconds : (seconds * NANOS_PER_SECOND + nanos) / NANOS_PER_SECOND;
}

/** Nanoseconds since 1970, or `undefined` outside the years 1677 to 2262, which is all that 64 bits hold. */
export function nanosecondsOf({ seconds, nanos }: Instant): number | bigint | undefined {
  const exact = BigInt(seconds) * 1_000_000_000n + BigInt(nanos);
  return BigInt.asIntN(64, exact) === exact ? int(exact) : undefined;
}

/** The nanoseconds that the digits after a decimal point stand for. Any past the ninth are dropped. */
export function nanosOfFraction(digits: string): number {
  return digits.length > 9 ? Number(digits.slice(0, 9)) : Number(digits) * 10 ** (9 - digits.length);
}
