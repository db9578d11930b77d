import { MlrError } from '../../support/errors.ts';
import type { ByteSource } from '../source.ts';
import { type Pieces, piecesSource } from './pieces.ts';

/** The body at a URL. It is requested when it is first read. */
export function httpSource(url: string): ByteSource {
  const controller = new AbortController();
  async function* body(): Pieces {
    try {
      const response = await fetch(url, { signal: controller.signal });
      if (!response.ok) throw new Error(`the server answered ${response.status} ${response.statusText}`);
      yield* response.body ?? [];
    } catch (error) {
      const { message, cause } = error as Error;
      throw new MlrError(`cannot read ${url}: ${(cause instanceof Error && cause.message) || message}`, {
        cause: error,
      });
    }
  }
  return piecesSource(body(), true, () => controller.abort());
}
