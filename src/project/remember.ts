/** What `known` has under this key, worked out the first time. */
export function remember<Key, Value>(
  known: {
    get(key: Key): Value | undefined;
    has(key: Key): boolean;
    set(key: Key, value: Value): unknown;
  },
  key: Key,
  find: () => Value,
): Value {
  if (!known.has(key)) known.set(key, find());
  return known.get(key) as Value;
}
