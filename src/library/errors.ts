import type { MillraceError } from '../support/api.ts';
import { DataError, errorCode, MlrError, UsageError } from '../support/errors.ts';
import type { Fault } from './protocol.ts';

/** Sorts any error into the few kinds that the library promises. */
export function faultOf(error: unknown): Fault {
  const { message, cause } = error as Error;
  if (!(error instanceof MlrError)) return { kind: 'internal', message: String(message) };
  if (error instanceof DataError) return { kind: 'data', message, file: error.file, line: error.line };
  if (error instanceof UsageError) return { kind: 'usage', message };
  if (error.kind === 'program') return { kind: 'program', message };
  const code = errorCode(cause);
  return /^E[A-Z0-9]+$/.test(code ?? '') ? { kind: 'system', message, code } : { kind: 'failure', message };
}

export function errorOf({ message, ...facts }: Fault): MillraceError {
  return Object.assign(new Error(message), { name: 'MillraceError' }, facts) as MillraceError;
}
