// Tabs, files and quitting.
import type { Action, Effect } from '../state/model.ts';
import { ask, question, refuse } from '../state/scene.ts';

export function doing(effect: Effect): Action {
  return () => ({ effect });
}

export function toTab(index: number): Action {
  return ({ state }) => (index < state.tabs.length ? { current: index } : {});
}

export function byTabs(count: number): Action {
  return ({ state: { tabs, current } }) => ({ current: (current + count + tabs.length) % tabs.length });
}

export const merge: Action = ({ state }) =>
  state.tabs.length > 1 ? { effect: { kind: 'merge' } } : refuse('There is only one tab.');

export const write: Action = () =>
  ask('Write the result to: ', (path) => (path === '' ? () => ({}) : doing({ kind: 'export', path })), {
    history: 'path',
  });

export const views: Action = () =>
  question('Views: s saves this one, l loads one.', {
    s: () => ask('Save the view as: ', (name) => (name === '' ? () => ({}) : doing({ kind: 'saveView', name }))),
    l: doing({ kind: 'listViews' }),
  });

function askingAboutEdits(title: string, afterwards: Action): ReturnType<Action> {
  return question(`Save the edits to ${title}? y saves, n discards, Esc goes back.`, {
    y: doing({ kind: 'save', afterwards }),
    n: afterwards,
  });
}

const close: Action = ({ state: { tabs, current } }) =>
  tabs.length === 1
    ? { effect: { kind: 'quit' } }
    : { tabs: tabs.toSpliced(current, 1), current: Math.min(current, tabs.length - 2) };

export const closeTab: Action = (scene) =>
  scene.tab.edits.length > 0 ? askingAboutEdits(scene.tab.title, close) : close(scene);

/** Asks about each tab with edits in turn, and then quits from the tab that was current. */
export function quit(isAbandoned: boolean): Action {
  const from =
    (first: number, home: number): Action =>
    ({ state: { tabs } }) => {
      const current = tabs.findIndex(({ edits }, i) => i >= first && edits.length > 0);
      if (current < 0) return { current: home, effect: { kind: 'quit', isAbandoned } };
      return { current, ...askingAboutEdits(tabs[current].title, from(current + 1, home)) };
    };
  return (scene) => from(0, scene.state.current)(scene);
}
