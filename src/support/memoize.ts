const MOST_ENTRIES = 1000;

/** Remembers what `make` gave for recent texts. The bound matters because the texts may come from data. */
export function memoize<Result extends object>(make: (text: string) => Result): (text: string) => Result {
  const cache = new Map<string, Result>();
  return (text) => {
    let result = cache.get(text);
    if (result === undefined) {
      if (cache.size >= MOST_ENTRIES) cache.clear();
      result = make(text);
      cache.set(text, result);
    }
    return result;
  };
}
