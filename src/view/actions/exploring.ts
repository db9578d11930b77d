// Actions that change the chain.
import { LINE_FIELD } from '../../io/formats/whole-lines.ts';
import { spellingOf, textOf } from '../../values/format.ts';
import { fractionalSeconds, parseDhms } from '../../values/time/duration.ts';
import { isCollection } from '../../values/value.ts';
import { parseLogLine } from '../../verbs/structure/log-formats.ts';
import { holdsNumbers, layOut, pinnedCount } from '../screen/layout.ts';
import type { Action, Outcome, Row, Step, Tab } from '../state/model.ts';
import { addStep, ask, change, onCell, onColumn, refuse, say, stepBack } from '../state/scene.ts';
import * as verbs from '../state/steps.ts';

const CORNER = { row: 0, column: 0 };
const OPEN_FIRST = 'This cell holds nested values; open it with J first.';

export const undo: Action = ({ tab }) =>
  tab.history.length === 0 ? say('There is nothing to take back.') : { tab: stepBack(tab) };

export const typeChain: Action = () =>
  ask(':', (text) => () => (text.trim() === '' ? {} : { effect: { kind: 'chain', text } }), {
    choices: 'chain',
    history: 'chain',
  });

/** Up, then down, then as it was. */
export const sort = onColumn((name, scene) => {
  const { tab } = scene;
  const last = tab.steps.at(-1);
  if (last?.sorts?.column !== name)
    return addStep(tab, verbs.sorting(name, holdsNumbers(layOut(scene).rows, name), false));
  const reversed = last.sorts.descending ? [] : [verbs.sorting(name, last.words.includes('-nf'), true)];
  return change(tab, { steps: [...tab.steps.slice(0, -1), ...reversed], row: 0 });
});

export function byPattern(keep: boolean): Action {
  return onColumn((name) =>
    ask(
      `${keep ? 'Keep' : 'Exclude'} rows where ${name} matches: `,
      (pattern) =>
        ({ tab }) =>
          pattern === '' ? {} : addStep(tab, verbs.matching(name, pattern, keep)),
      { history: 'pattern' },
    ),
  );
}

export function byCell(keep: boolean): Action {
  return onCell(({ name, value }, { tab }) =>
    isCollection(value) ? refuse(OPEN_FIRST) : addStep(tab, verbs.equalTo(name, value, keep)),
  );
}

export const count = onColumn((name, { tab }) => addStep(tab, verbs.counting(name), { row: 0, column: 1 }));
export const summarize = onColumn((name, { tab }) => addStep(tab, verbs.summarizing(name), CORNER));

/** A log may have been taken for a table, by its commas or its spaces. Then it is read again as lines. */
export const parseLog = onColumn((name, scene) => {
  const { tab, table } = scene;
  const { rows } = layOut(scene);
  const isLog = (lineOf: (row: Row) => string): boolean => rows.some((row) => parseLogLine(lineOf(row)));
  const wholeLine = ({ cells }: Row): string =>
    [...cells.values()].map(spellingOf).join(table.format === 'csv' ? ',' : ' ');
  if (
    table.isGuessed &&
    tab.edits.length === 0 &&
    tab.steps.every(({ window }) => window && window.column === undefined) &&
    !table.format?.startsWith('json') &&
    isLog(wholeLine)
  ) {
    return addStep(tab, { ...verbs.parsingLog(LINE_FIELD), readsLines: true }, { column: 0 });
  }
  if (isLog(({ cells }) => spellingOf(cells.get(name) ?? ''))) return addStep(tab, verbs.parsingLog(name), {});
  return refuse(`No cell of ${name} on the screen is in a known log format.`);
});

export const openJson = onColumn((name, scene) => {
  const values = layOut(scene).rows.map(({ cells }) => cells.get(name));
  const isText = values.some((value) => typeof value === 'string' && /^\s*[[{]/.test(value));
  if (!isText && !values.some(isCollection)) return refuse(`No cell of ${name} on the screen holds JSON.`);
  return addStep(scene.tab, verbs.openingJson(name, isText), {});
});

/** Among counts, goes to the rows of the group. Elsewhere, shows the record. */
export const open = onCell(({ row: { cells } }, { tab, table }) => {
  const at = tab.steps.findLastIndex(({ keepsCells }) => !keepsCells);
  const column = tab.steps[at]?.counts;
  if (column !== undefined && cells.has('value') && !table.isStale) {
    if (isCollection(cells.get('value'))) return refuse(OPEN_FIRST);
    const steps = [...tab.steps.slice(0, at), verbs.equalTo(column, cells.get('value'), true)];
    return change(tab, {
      steps,
      row: 0,
      column: tab.history.findLast((past) => past.steps.length === at)?.column ?? 0,
    });
  }
  const entries = [...cells].map(([name, value]) => [name, textOf(value)] as const);
  return { mode: { kind: 'page', title: `Row ${tab.row + 1}`, entries, top: 0 } };
});

export const hide = onColumn((name, { tab, table }) =>
  table.columns.length === 1 ? refuse('The only column cannot be hidden.') : addStep(tab, verbs.hiding(name), {}),
);

export const pin = onColumn((name, scene) => {
  const { tab, table } = scene;
  const pinned = pinnedCount(scene);
  const others = tab.steps.filter(({ pins }) => pins !== name);
  if (tab.column < pinned) return change(tab, { steps: others });
  const step = pinned === 0 ? verbs.moving(name) : verbs.moving(name, '-a', table.columns[pinned - 1]);
  return change(tab, { steps: [...others, { ...step, pins: name }], column: pinned });
});

export function move(by: 1 | -1): Action {
  return onColumn((name, { tab, table }) => {
    const column = tab.column + by;
    const neighbor = table.columns[column];
    return neighbor === undefined ? {} : addStep(tab, verbs.moving(name, by > 0 ? '-a' : '-b', neighbor), { column });
  });
}

/** A window by arrival counts the input's records, so it goes first. */
export function withWindow(tab: Tab, step: Step): Outcome {
  const others = tab.steps.filter(({ window }) => !window);
  return change(tab, { steps: step.window?.column === undefined ? [step, ...others] : [...others, step], row: 0 });
}

export const timeWindow = onColumn((name, { table: { isLive, columns } }) =>
  ask(
    `Keep the last (30s, 5m, 2h; or off) by ${isLive ? 'arrival' : name}: `,
    (text) =>
      ({ tab }) => {
        if (/^\s*(off)?\s*$/.test(text)) {
          return tab.steps.some(({ window }) => window)
            ? change(tab, { steps: tab.steps.filter(({ window }) => !window) })
            : {};
        }
        const [, span, column = isLive ? undefined : name] = /^(\S+)(?:\s+(.*))?$/s.exec(text.trim()) ?? [];
        const terms = parseDhms(span);
        const seconds = terms ? fractionalSeconds(terms) : 0;
        if (seconds <= 0) return refuse(`"${span}" is not a length of time such as 30s, 5m, 1h30m or 2d.`);
        if (column !== undefined && !columns.includes(column)) return refuse(`There is no column "${column}".`);
        return { effect: { kind: 'window', window: { seconds, column } } };
      },
    { history: 'window' },
  ),
);
