// What the viewer knows. All of it is immutable: an action reads a scene, and says what should change.
import type { Value } from '../../values/value.ts';
import type { Edit } from './edits.ts';

/** The last so many seconds, by the times in a column or else by arrival. */
export interface TimeWindow {
  seconds: number;
  column?: string;
}

/** What one action added to the chain. Saved views hold these as they are. */
export interface Step {
  /** One verb with its options, or several joined by `then`. */
  words: readonly string[];
  /** Whether each cell that comes out is still the input's cell of that name, so that it can be edited. */
  keepsCells?: boolean;
  pins?: string;
  sorts?: { column: string; descending: boolean };
  /** The column whose values it counts. */
  counts?: string;
  window?: TimeWindow;
  /** Whether it has the input read as plain lines, unless a flag or the file's name gives a format. */
  readsLines?: boolean;
}

/** What decides the rows. The edits apply to the input, before the steps. */
export interface View {
  steps: readonly Step[];
  edits: readonly Edit[];
}

export interface Snapshot extends View {
  /** The cursor, from 0. */
  row: number;
  column: number;
}

export interface Tab extends Snapshot {
  id: number;
  title: string;
  history: readonly Snapshot[];
  /** How many of the latest changes have not yet run to their end. One that fails is taken back. */
  unproven: number;
  /** The first row on the screen, and the first column after the pinned ones. */
  top: number;
  left: number;
  /** The widths that the user set. */
  widths: ReadonlyMap<string, number>;
  /** The widest that each column has been, so that it does not twitch while scrolling. */
  measured: ReadonlyMap<string, number>;
  search?: string;
  highlights: readonly string[];
  follows: boolean;
  /** Input records after this many are marked as new. */
  seen?: number;
}

export interface Row {
  /** Its number in the input. It is 0 if a verb made the row, and has a fraction if an edit did. */
  id: number;
  cells: ReadonlyMap<string, Value>;
}

/** `waiting` is a run that has caught up with a pipe that is still open. */
export type Phase = 'running' | 'waiting' | 'done' | 'failed';

/** The result of a view, as far as it has come. */
export interface Table {
  columns: readonly string[];
  /** Those of the edited input, with any that the chain hides. */
  inputColumns: readonly string[];
  count: number;
  row(index: number): Row | undefined;
  phase: Phase;
  fault?: string;
  /** How many input records were read, and what share of the input that is. */
  read: number;
  share?: number;
  /** Whether these are still the rows of the view before. */
  isStale: boolean;
  /** Whether the input is a pipe that is still open. */
  isLive: boolean;
  /** The input's format, once it is known. */
  format?: string;
  /** Whether that rests only on the look of the content. */
  isGuessed: boolean;
}

export interface Prompt {
  kind: 'prompt';
  label: string;
  text: string;
  /** The cursor, as an index into `text`. */
  at: number;
  submit(text: string): Action;
  /** The texts that it can be completed to, or `chain` for words of a command line. */
  choices?: readonly string[] | 'chain';
  hints: readonly string[];
  /** The name of its history, and how far back in that it stands. */
  history?: string;
  back: number;
}

export type Mode =
  | { kind: 'table' }
  | Prompt
  | { kind: 'question'; text: string; answers: Readonly<Record<string, Action>> }
  | { kind: 'page'; title: string; entries: readonly (readonly [label: string, text: string])[]; top: number };

export interface Size {
  width: number;
  height: number;
}

export interface State {
  tabs: readonly Tab[];
  current: number;
  size: Size;
  mode: Mode;
  message?: { text: string; isFault?: boolean };
  clipboard?: string;
  /** What was typed at each kind of prompt, latest first. */
  histories: Readonly<Record<string, readonly string[]>>;
  /** Whether quitting sends the result to standard output. */
  isPiped: boolean;
}

/** Work that needs the outside world. */
export type Effect =
  | { kind: 'find'; direction: 1 | -1; includesCursor?: boolean }
  | { kind: 'chain'; text: string }
  | { kind: 'complete' }
  | { kind: 'window'; window: TimeWindow }
  | { kind: 'save'; afterwards?: Action }
  | { kind: 'export'; path: string; mayReplace?: boolean }
  | { kind: 'listViews' }
  | { kind: 'saveView'; name: string }
  | { kind: 'loadView'; name: string }
  | { kind: 'merge' }
  | { kind: 'suspend' }
  | { kind: 'redraw' }
  | { kind: 'quit'; isAbandoned?: boolean };

export interface Scene {
  state: State;
  tab: Tab;
  table: Table;
}

export interface Outcome extends Partial<State> {
  /** Changes to the current tab. */
  tab?: Partial<Tab>;
  effect?: Effect;
}

export type Action = (scene: Scene) => Outcome;

/** A key by its character, or by a name such as `down` or `ctrl-s`. Pasted text has the name `paste`. */
export interface Key {
  name: string;
  text?: string;
}
