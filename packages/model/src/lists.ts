/** The first item of each key. */
export function distinctBy<T>(items: readonly T[], key: (item: T) => string): T[] {
  const keys = items.map(key);
  return items.filter((_, index) => keys.indexOf(keys[index]) === index);
}
