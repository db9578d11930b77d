import { fromPortable } from '../record/packed-value.ts';
import type { DataRecord, RecordsOptions, RunOptions } from '../support/api.ts';
import { OutputClosed } from '../support/errors.ts';
import { RecordView } from '../values/javascript.ts';
import type { ValueMap } from '../values/value.ts';
import { errorOf } from './errors.ts';
import { Feed } from './feed.ts';
import type { LibraryJob } from './protocol.ts';
import { Session } from './session.ts';

function start(job: Omit<LibraryJob, 'shared' | 'env'>, feed: Feed, options: Omit<RunOptions, 'stdin'>): Session {
  try {
    if (!Array.isArray(job.words) || !job.words.every((word) => typeof word === 'string'))
      throw errorOf({ kind: 'usage', message: 'the arguments must be an array of strings, one for each word.' });
    options.signal?.throwIfAborted();
    return new Session(job, feed, options);
  } catch (error) {
    void feed.close();
    throw error;
  }
}

export async function statusOf(words: readonly string[], options: RunOptions): Promise<number> {
  const session = start({ mode: 'run', words, hasInput: true }, new Feed(options.stdin, false), options);
  try {
    await session.next();
    return session.status;
  } catch (error) {
    if (error instanceof OutputClosed) return 0;
    throw error;
  } finally {
    await session.close();
  }
}

async function* iterate(words: readonly string[], feed: Feed, options: RecordsOptions): AsyncGenerator<DataRecord> {
  const session = start({ mode: 'records', words, hasInput: options.input !== undefined }, feed, options);
  try {
    for (let rows = await session.next(); rows; rows = await session.next()) {
      const { shapes, cells } = rows;
      for (let at = 0; at < cells.length; ) {
        const fields: ValueMap = new Map();
        for (const key of shapes[cells[at++] as number]) fields.set(key, fromPortable(cells[at++]));
        options.signal?.throwIfAborted();
        yield new RecordView(fields);
      }
    }
  } catch (error) {
    if (!(error instanceof OutputClosed)) throw error;
    throw errorOf({ kind: 'system', code: 'EPIPE', message: 'cannot print: the stream for text has been closed' });
  } finally {
    await session.close();
  }
}

export function recordsOf(words: readonly string[], options: RecordsOptions): AsyncGenerator<DataRecord> {
  // The run starts with the loop, but a stream is looked after from now.
  return iterate(words, new Feed(options.input, true), options);
}
