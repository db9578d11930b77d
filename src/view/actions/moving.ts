// Actions that change what is looked at, and leave the chain alone.
import { clamp, layOut, pageHeight } from '../screen/layout.ts';
import type { Action } from '../state/model.ts';
import { ask, onColumn, refuse, say } from '../state/scene.ts';
import { completions } from './prompt.ts';

export function byRows(count: number): Action {
  return ({ tab }) => ({ tab: { row: tab.row + count, follows: tab.follows && count > 0 } });
}

export function byPages(share: number): Action {
  return ({ state, tab }) => {
    const count = Math.sign(share) * Math.ceil(Math.abs(share) * pageHeight(state));
    return { tab: { row: tab.row + count, top: tab.top + count, follows: tab.follows && count > 0 } };
  };
}

export function byColumns(count: number): Action {
  return ({ tab }) => ({ tab: { column: tab.column + count } });
}

export const firstRow: Action = () => ({ tab: { row: 0, follows: false } });
export const lastRow: Action = ({ table }) => ({ tab: { row: table.count - 1 } });
export const firstColumn: Action = () => ({ tab: { column: 0, left: 0 } });
export const lastColumn: Action = ({ table }) => ({ tab: { column: table.columns.length - 1 } });

export const jumpToColumn: Action = ({ table: { columns } }) =>
  ask(
    'Go to column: ',
    (text) => () => {
      const byPosition = /^\d+$/.test(text) ? columns[Number(text) - 1] : undefined;
      const column = columns.indexOf(columns.includes(text) ? text : (byPosition ?? completions(columns, text)[0]));
      return column < 0 ? refuse(`There is no column "${text}".`) : { tab: { column } };
    },
    { choices: columns },
  );

export function resize(by: number): Action {
  return onColumn((name, scene) => {
    const width = layOut(scene).columns.find((column) => column.name === name)?.width ?? 1;
    return { tab: { widths: new Map(scene.tab.widths).set(name, clamp(width + by, 1, scene.state.size.width)) } };
  });
}

export const fitColumn = onColumn((name, scene) => {
  const { columns } = layOut({ ...scene, tab: { ...scene.tab, measured: new Map() } });
  const width = columns.find((column) => column.name === name)?.wanted ?? 1;
  return { tab: { widths: new Map(scene.tab.widths).set(name, width) } };
});

export const search: Action = () =>
  ask(
    '/',
    (text) => () =>
      text === ''
        ? { tab: { search: undefined } }
        : { tab: { search: text }, effect: { kind: 'find', direction: 1, includesCursor: true } },
    { history: 'pattern' },
  );

export function nextMatch(direction: 1 | -1): Action {
  return ({ tab }) =>
    tab.search === undefined ? refuse('Search with / first.') : { effect: { kind: 'find', direction } };
}

export const pinHighlight: Action = ({ tab: { search, highlights } }) =>
  search === undefined
    ? { ...say('Highlights cleared. After a search, + keeps its highlight.'), tab: { highlights: [] } }
    : { ...say(`"${search}" stays highlighted.`), tab: { search: undefined, highlights: [...highlights, search] } };

export const follow: Action = ({ tab }) => ({ tab: { follows: !tab.follows } });
export const clearMarks: Action = ({ tab, table }) => ({ tab: { seen: Math.max(table.read, tab.seen ?? 0) } });
