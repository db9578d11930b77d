import { type ILookaheadStrategy, LLkLookaheadStrategy } from 'chevrotain';

/** A function that `make` makes when it is first called. */
function deferred<Args extends unknown[], Result>(make: () => (...args: Args) => Result): (...args: Args) => Result {
  let made: ((...args: Args) => Result) | undefined;
  return function (this: unknown, ...args) {
    made ??= make();
    return made.apply(this, args);
  };
}

/** Works out each choice of the grammar only when a program meets it. Doing them all takes longer than most runs do. */
export function lazyLookahead(): ILookaheadStrategy {
  const eager = new LLkLookaheadStrategy({ maxLookahead: 1 });
  return {
    validate: (grammar) => eager.validate(grammar),
    buildLookaheadForAlternation: (choice) => deferred(() => eager.buildLookaheadForAlternation(choice)),
    buildLookaheadForOptional: (choice) => deferred(() => eager.buildLookaheadForOptional(choice)),
  };
}
