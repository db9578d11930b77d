/** The function that `--ofmt FORMAT` applies to each float. */
export function floatFormatter(format: string): (value: number) => string {
  const places = Number(/\.(\d+)/.exec(format)?.[1] ?? 6);
  return (value) => value.toFixed(places);
}
