// A bounded cache for what is costly to make and depends on its key alone.

export function memoize<T, Rest extends unknown[] = []>(
  most: number,
  make: (key: string, ...rest: Rest) => T,
): (key: string, ...rest: Rest) => T {
  const made = new Map<string, T>();
  return (key, ...rest) => {
    let value = made.get(key);
    if (value === undefined) {
      value = make(key, ...rest);
      if (made.size >= most) made.delete(made.keys().next().value!);
      made.set(key, value);
    }
    return value;
  };
}
