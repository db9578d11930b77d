// What actions have in common: reading a scene, and the usual outcomes.
import type { Value } from '../../values/value.ts';
import type { Action, Outcome, Prompt, Row, Scene, Snapshot, State, Step, Tab } from './model.ts';

export function newTab(id: number, title: string, steps: readonly Step[]): Tab {
  const start = { edits: [], row: 0, column: 0 };
  const history = steps.map((_, count) => ({ ...start, steps: steps.slice(0, count) }));
  const looks = { top: 0, left: 0, widths: new Map(), measured: new Map(), highlights: [], follows: false };
  return { ...start, ...looks, id, title, steps, history, unproven: 0 };
}

export function applied(state: State, { tab, effect: _, ...changes }: Outcome): State {
  const tabs = tab ? state.tabs.with(state.current, { ...state.tabs[state.current], ...tab }) : state.tabs;
  return { ...state, tabs, ...changes };
}

export const say = (text: string): Outcome => ({ message: { text } });
export const refuse = (text: string): Outcome => ({ message: { text, isFault: true } });

export function ask(label: string, submit: Prompt['submit'], traits: Partial<Prompt> = {}): Outcome {
  const { text = '', choices } = traits;
  const hints = Array.isArray(choices) ? choices : [];
  return { mode: { kind: 'prompt', label, submit, text, at: text.length, hints, back: 0, ...traits } };
}

export function question(text: string, answers: Readonly<Record<string, Action>>): Outcome {
  return { mode: { kind: 'question', text, answers } };
}

/** Changes the view in a way that `u` takes back. */
export function change(tab: Tab, changes: Partial<Snapshot>): Outcome {
  const { steps, edits, row, column } = tab;
  return { tab: { ...changes, history: [...tab.history, { steps, edits, row, column }], unproven: tab.unproven + 1 } };
}

export function addStep(tab: Tab, step: Step, cursor: Partial<Snapshot> = { row: 0 }): Outcome {
  return change(tab, { ...cursor, steps: [...tab.steps, step] });
}

export function stepBack({ history, unproven }: Tab): Partial<Tab> {
  return { ...history.at(-1), history: history.slice(0, -1), unproven: Math.max(unproven - 1, 0) };
}

/** An action on the column under the cursor. */
export function onColumn(act: (name: string, scene: Scene) => Outcome): Action {
  return (scene) => {
    const name = scene.table.columns[scene.tab.column];
    return name === undefined ? refuse('There are no columns.') : act(name, scene);
  };
}

export interface Cell {
  row: Row;
  name: string;
  value: Value;
}

/** An action on the cell under the cursor. */
export function onCell(act: (cell: Cell, scene: Scene) => Outcome): Action {
  return onColumn((name, scene) => {
    const row = scene.table.row(scene.tab.row);
    return row ? act({ row, name, value: row.cells.get(name) }, scene) : refuse('There are no rows.');
  });
}
