import { MlrError } from '../../support/errors.ts';
import { spellingOf } from '../../values/format.ts';
import { inferValue } from '../../values/infer.ts';
import { decodeJson } from '../../values/json-decode.ts';
import { quoteJson } from '../../values/json-encode.ts';
import { isCollection, isNumeric, type Value } from '../../values/value.ts';
import { lineOf } from '../screen/text.ts';
import { type Edit, type Entry, newRowId } from '../state/edits.ts';
import type { Action, Outcome, Scene, Snapshot, Tab } from '../state/model.ts';
import { shellLine } from '../state/quoting.ts';
import { ask, type Cell, change, onCell, refuse, say } from '../state/scene.ts';

const editable = (value: Value): string =>
  value === undefined || isCollection(value) ? lineOf(value) : spellingOf(value);

function addEdit(tab: Tab, edit: Edit, cursor: Partial<Snapshot> = {}): Outcome {
  return change(tab, { ...cursor, edits: [...tab.edits, edit] });
}

/** An action on a cell of the input. What a verb has computed is in no file, and so cannot be edited. */
function onInputCell(act: (cell: Cell, scene: Scene) => Outcome): Action {
  return onCell((cell, scene) => {
    const step = scene.tab.steps.find(({ keepsCells }) => !keepsCells);
    if (step) return refuse(`These cells come from "${shellLine(step.words)}". Take it back with u to edit.`);
    return scene.table.isStale ? refuse('Wait for the rows before you edit them.') : act(cell, scene);
  });
}

function isJson(text: string): boolean {
  try {
    decodeJson(text);
    return true;
  } catch (error) {
    if (error instanceof MlrError) return false;
    throw error;
  }
}

/** In JSON, a string stays a string, and what was a map, array, boolean or null is read as JSON again. */
function entryFor(text: string, old: Value, format = ''): Entry {
  if (!/^(json|yaml)/.test(format) || isNumeric(old)) return { text };
  if (typeof old === 'string' && old !== '') {
    return isNumeric(inferValue(text)) ? { text: quoteJson(text), isJson: true } : { text };
  }
  return { text, isJson: isJson(text) };
}

function set({ row, name, value }: Cell, text: string, { tab, table }: Scene): Outcome {
  if (value === undefined && /^[ct]sv/.test(table.format ?? ''))
    return refuse('This row is too short to have that cell.');
  if (text === editable(value)) return {};
  return addEdit(tab, { kind: 'set', row: row.id, name, entry: entryFor(text, value, table.format) });
}

export const changeCell = onInputCell((cell) =>
  ask(`${cell.name}: `, (text) => (scene) => set(cell, text, scene), { text: editable(cell.value) }),
);

export const copy = onCell(({ value }) => ({ ...say('Copied.'), clipboard: editable(value) }));

export const paste = onInputCell((cell, scene) =>
  scene.state.clipboard === undefined ? refuse('Copy a cell with y first.') : set(cell, scene.state.clipboard, scene),
);

export function insertRow(isAfter: boolean): Action {
  return onInputCell(({ row: { id } }, { tab }) => {
    const edit: Edit = { kind: 'insertRow', row: newRowId(id, tab.edits), beside: id, isAfter };
    if (tab.steps.length === 0) return addEdit(tab, edit, { row: tab.row + Number(isAfter) });
    return { ...addEdit(tab, edit), ...say('Inserted a blank row in the input. The chain may move or hide it.') };
  });
}

export const deleteRow = onInputCell(({ row }, { tab }) => addEdit(tab, { kind: 'deleteRow', row: row.id }));

export function insertColumn(isAfter: boolean): Action {
  return onInputCell(({ name: beside }) =>
    ask('Name of the new column: ', (name) => ({ tab, table }) => {
      if (name === '') return {};
      if (table.columns.includes(name) || table.inputColumns.includes(name))
        return refuse(`There is a column "${name}" already.`);
      return addEdit(tab, { kind: 'insertColumn', name, beside, isAfter }, { column: tab.column + Number(isAfter) });
    }),
  );
}

export const deleteColumn = onInputCell(({ name }, { tab, table }) =>
  table.columns.length === 1
    ? refuse('The only column cannot be deleted.')
    : addEdit(tab, { kind: 'deleteColumn', name }),
);

export const save: Action = ({ tab }) =>
  tab.edits.length === 0 ? say('There are no edits to save.') : { effect: { kind: 'save' } };

/** The tab once its edits are in the file. Its steps can still be taken back. */
export function saved({ history, steps }: Tab): Partial<Tab> {
  const kept = history.filter((past, i) => past.steps !== (history[i + 1]?.steps ?? steps));
  return { edits: [], history: kept.map((past) => ({ ...past, edits: [] })), unproven: 0, seen: undefined };
}
