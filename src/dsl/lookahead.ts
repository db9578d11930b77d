import { LLkLookaheadStrategy } from 'chevrotain';

/** A function that `make` makes when it is first called. */
function deferred<Args extends unknown[], Result>(make: () => (...args: Args) => Result): (...args: Args) => Result {
  let made: ((...args: Args) => Result) | undefined;
  return function (this: unknown, ...args) {
    made ??= make();
    return made.apply(this, args);
  };
}

type Strategy = LLkLookaheadStrategy;

/** Works out each choice of the grammar only when a program meets it. Doing them all takes longer than most runs do. */
export class LazyLookahead extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation: Strategy['buildLookaheadForAlternation'] = (choice) =>
    deferred(() => super.buildLookaheadForAlternation(choice));

  override buildLookaheadForOptional: Strategy['buildLookaheadForOptional'] = (choice) =>
    deferred(() => super.buildLookaheadForOptional(choice));
}
