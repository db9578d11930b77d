import { ChosenGroups } from '../../record/chosen-groups.ts';
import { Groups } from '../../record/groups.ts';
import type { Rec } from '../../record/record.ts';
import type { Stage } from '../define.ts';
import { aggregating } from '../stages.ts';

export interface Counter {
  count: number;
}

export type Counts = Groups<Counter> | ChosenGroups<Counter>;

export const newCounter = (): Counter => ({ count: 0 });

/** Counters for the distinct values of `fields`, or else of all but the `excluded` fields. */
export function distinctValues(fields: readonly string[] | undefined, excluded: readonly string[] = []): Counts {
  if (fields) return new Groups(fields, newCounter);
  return new ChosenGroups((keys) => keys.filter((key) => !excluded.includes(key)), newCounter);
}

/** The stage that counts the records of each group, and then calls `end`. */
export function counting(groups: Counts, end: () => void): Stage {
  if (groups instanceof Groups) return aggregating({ groups, fields: [], add: (group) => group.count++ }, end);
  return {
    push(record: Rec) {
      const group = groups.of(record);
      if (group) group.count++;
    },
    end,
  };
}
