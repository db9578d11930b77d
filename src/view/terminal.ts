// The terminal itself: keys in, text out, and putting it back as it was.
import { openSync } from 'node:fs';
import type { Interface, Key as Keypress } from 'node:readline';
import type { Readable } from 'node:stream';
import { errorCode, MlrError } from '../support/errors.ts';
import { ENTER, LEAVE } from './screen/ansi.ts';
import type { Key, Size } from './state/model.ts';

interface TerminalEvents {
  key(key: Key): void;
  /** The screen has a new size, or has lost what was drawn on it. */
  disturbed(): void;
}

export interface Terminal {
  readonly size: Size;
  open(events: TerminalEvents): Promise<void>;
  write(text: string): void;
  suspend(): void;
  close(): void;
}

const FATAL_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** How long a lone escape byte waits to see whether it starts a longer code. */
const ESCAPE_MS = 30;

function keysOf({ name = '', sequence = '', ctrl, meta, shift }: Keypress): Key[] {
  if (/^\P{Cc}+$/u.test(sequence)) return [{ name: sequence === ' ' ? 'space' : sequence, text: sequence }];
  // Escape and then a quick key arrive as that key with Alt.
  if (meta && [...sequence].length === 2)
    return [{ name: 'escape' }, ...keysOf({ name, ctrl, sequence: sequence.slice(1) })];
  if (name === 'return') return [{ name: 'enter' }];
  return [{ name: `${ctrl && name.length === 1 ? 'ctrl-' : shift && name === 'tab' ? 'shift-' : ''}${name}` }];
}

/** Turns what a terminal sends into keys. Pasted text comes as one, so that it is never taken for commands. */
export async function readKeys(input: Readable, onKey: (key: Key) => void): Promise<void> {
  // Of the interface, only this setting is used.
  (await import('node:readline')).emitKeypressEvents(input, { escapeCodeTimeout: ESCAPE_MS } as unknown as Interface);
  let pasted: string | undefined;
  input.on('keypress', (_, press: Keypress) => {
    if (press.name === 'paste-start') pasted = '';
    else if (pasted === undefined) keysOf(press).forEach(onKey);
    else if (press.name !== 'paste-end') pasted += press.sequence;
    else {
      onKey({ name: 'paste', text: pasted.replace(/\r\n?/g, '\n').replace(/\n$/, '') });
      pasted = undefined;
    }
  });
}

/** The process's controlling terminal, which is there even if standard input and output are pipes. */
export async function processTerminal(): Promise<Terminal> {
  const { ReadStream, WriteStream } = await import('node:tty');
  const openDevice = (flags: string): number => {
    try {
      return openSync('/dev/tty', flags);
    } catch (error) {
      throw new MlrError(
        `view needs a terminal, and there is none (${errorCode(error)}). "mlr --opprint cat" prints a table.`,
      );
    }
  };
  const input = new ReadStream(openDevice('r'));
  // Node refreshes the size by itself only for standard output and standard error.
  const output = new WriteStream(openDevice('w')) as InstanceType<typeof WriteStream> & { _refreshSize(): void };
  const listeners: [string, () => void][] = [];
  let isEntered = false;
  const setEntered = (wanted: boolean): void => {
    if (isEntered === wanted) return;
    isEntered = wanted;
    input.setRawMode(wanted);
    output.write(wanted ? ENTER : LEAVE);
  };
  const close = (): void => {
    setEntered(false);
    for (const [event, listener] of listeners.splice(0)) process.off(event, listener);
    input.destroy();
  };
  // These mean that the terminal has gone.
  const hangUp = (): void => void (isEntered && process.kill(process.pid, 'SIGHUP'));
  for (const stream of [input, output]) stream.on('error', hangUp).on('end', hangUp);

  return {
    get size() {
      return { width: output.columns || 80, height: output.rows || 24 };
    },
    async open({ key, disturbed }) {
      const resized = (): void => {
        output._refreshSize();
        disturbed();
      };
      const stop = (): void => {
        setEntered(false);
        process.off('SIGTSTP', stop).kill(process.pid, 'SIGTSTP');
        process.on('SIGTSTP', stop);
        setEntered(true);
        resized();
      };
      listeners.push(['SIGWINCH', resized], ['SIGTSTP', stop], ['exit', close], ['uncaughtExceptionMonitor', close]);
      for (const signal of FATAL_SIGNALS) {
        const end = (): void => {
          close();
          // A file that is being replaced has a listener of its own, which tidies up and then ends the process.
          if (process.listenerCount(signal) === 0) setImmediate(() => process.kill(process.pid, signal));
        };
        listeners.push([signal, end]);
      }
      for (const [event, listener] of listeners) process.on(event, listener);
      setEntered(true);
      await readKeys(input, key);
    },
    write: (text) => void (isEntered && output.write(text)),
    // As the terminal itself would, this stops the whole pipeline.
    suspend: () => void process.kill(0, 'SIGTSTP'),
    close,
  };
}
