import { Groups } from './groups.ts';
import type { Rec } from './record.ts';
import { perShape } from './shape.ts';

/** Like `Groups`, where the grouping fields depend on a record's keys. Groups differ if those fields' names do. */
export class ChosenGroups<State> implements Iterable<[key: Rec, state: State]> {
  private readonly byNames = new Map<string, Groups<State>>();
  /** For each group in order of appearance, the `Groups` that holds it. */
  private readonly homes: Groups<State>[] = [];
  private readonly groupsFor = perShape(({ keys }) => {
    const names = this.choose(keys);
    const id = JSON.stringify(names);
    const groups = this.byNames.get(id) ?? new Groups(names, this.create);
    this.byNames.set(id, groups);
    return groups;
  });

  constructor(
    private readonly choose: (keys: readonly string[]) => readonly string[],
    private readonly create: () => State,
  ) {}

  get size(): number {
    return this.homes.length;
  }

  /** The state of the record's group, which is created if it is new. */
  of(record: Rec): State | undefined {
    const groups = this.groupsFor(record.shape);
    const { size } = groups;
    const state = groups.of(record);
    if (groups.size > size) this.homes.push(groups);
    return state;
  }

  *[Symbol.iterator](): Iterator<[Rec, State]> {
    const cursors = new Map(Array.from(this.byNames.values(), (groups) => [groups, groups[Symbol.iterator]()]));
    for (const home of this.homes) yield cursors.get(home)?.next().value;
  }
}
