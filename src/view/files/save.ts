// Putting edits into the file that they were made on.
import { accessSync, constants } from 'node:fs';
import { replaceFile } from '../../engine/replace-file.ts';
import { withContext } from '../../engine/run.ts';
import type { Host } from '../../io/context.ts';
import type { ByteSink } from '../../io/sink.ts';
import { MlrError, systemError } from '../../support/errors.ts';
import { useSettings } from '../../values/settings.ts';
import { decodeText, encodeText } from '../../values/text.ts';
import { type Block, changedMeanwhile, type Rereader } from '../data/blocks.ts';
import { nextTurn } from '../data/find.ts';
import type { Loader } from '../data/loader.ts';
import type { Result } from '../data/result.ts';
import { readRange } from '../data/scratch.ts';
import { type Edit, Patch } from '../state/edits.ts';
import { canRewrite, type Rewriter, rewriterFor } from './rewriters.ts';
import { backUp } from './stored.ts';

const ELSEWHERE = 'W writes the edited table to another file.';

/** Gives the reader a little more each time, and so learns where each record ends. */
function rewriteBlock(block: Block, before: number, rereader: Rereader, rewriter: Rewriter): Buffer {
  const bytes = rereader.open(block);
  const texts: string[] = [];
  let nr = before;
  for (let start = 0, end = 0; end < bytes.length; ) {
    end = bytes.indexOf(rewriter.terminator, end) + 1 || bytes.length;
    const { state } = rereader;
    const { records, consumed } = rereader.parse(
      bytes.subarray(start, end),
      block.isFinal === true && end === bytes.length,
    );
    const [record] = records;
    if (records.length > 1) throw new MlrError(`the rows of this file cannot be told apart. ${ELSEWHERE}`);
    // Part of the way to a record, a reader may take the punctuation before it.
    if (!record && end < bytes.length && consumed < end - start) {
      rereader.resume(state);
      continue;
    }
    if (record) record.nr = ++nr;
    texts.push(rewriter.rewrite(decodeText(bytes, start, end), record, rereader.state !== state));
    start = end;
  }
  if (nr !== before + block.count) changedMeanwhile();
  return encodeText(texts.join(''));
}

/** Gives the folder of the backups. */
export function saveEdits(loader: Loader, edits: readonly Edit[], host: Host, signal: AbortSignal): Promise<string> {
  const { path, name } = loader.sources[0] ?? {};
  if (path === undefined || loader.sources.length > 1) throw new MlrError(`${name} is not a file. ${ELSEWHERE}`);
  const check = (): void => {
    signal.throwIfAborted();
    if (loader.hasChangedUnderEdits)
      throw new MlrError(`${name} has changed since it was read, so it is not overwritten.`);
  };
  check();
  try {
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw systemError(`write ${name}`, error);
  }
  const patch = new Patch(edits);

  async function write({ blocks, before, columns }: Result, rereader: Rereader, sink: ByteSink): Promise<number> {
    const options = { ...loader.options, floatFormat: undefined };
    await withContext({ options, chain: [], files: [] }, host, async (context) => {
      const rewriter = await rewriterFor(patch, columns, rereader.options, context);
      sink.write(readRange(rereader.fd, 0, blocks[0].start));
      for (const [i, block] of blocks.entries()) {
        await nextTurn();
        signal.throwIfAborted();
        useSettings(context.settings);
        const isTouched = rewriter.isWaiting || patch.touches(before[i], block.count);
        sink.write(isTouched ? rewriteBlock(block, before[i], rereader, rewriter) : rereader.open(block));
      }
    });
    return 0;
  }

  return loader.aside({ steps: [], edits: [] }, signal, async (result) => {
    const { rereader, blocks } = result;
    if (!rereader || !canRewrite(rereader.options) || blocks.some(({ state }) => state === undefined)) {
      throw new MlrError(
        `only plain UTF-8 files of CSV, TSV, JSON, DKVP, NIDX or lines are saved in place. ${ELSEWHERE}`,
      );
    }
    let backups = '';
    await replaceFile(
      path,
      (sink) => write(result, rereader, sink),
      async function* (pieces) {
        yield* pieces;
        check();
        backups = await backUp(host.env, path);
        check();
      },
    );
    return backups;
  });
}
