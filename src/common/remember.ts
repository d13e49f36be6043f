type Store<Key, Value> = Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown };

/** The value that a map holds for a key, which is created and stored if it holds none. */
export function remember<Key, Value>(store: Store<Key, Value>, key: Key, create: () => NoInfer<Value>): Value {
  if (!store.has(key)) store.set(key, create());
  return store.get(key) as Value;
}
