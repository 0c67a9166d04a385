// Ways to look at a test runner's internals that leave it working, whatever we get wrong.

export function softly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Tells of each assignment to the property, after it is made. */
export function watchProperty<T extends object, K extends keyof T>(
  target: T,
  key: K,
  listener: (value: T[K]) => void,
): void {
  let value = target[key];
  Object.defineProperty(target, key, {
    configurable: true,
    enumerable: key in target,
    get: () => value,
    set(next: T[K]) {
      value = next;
      softly(() => listener(next));
    },
  });
}

/** Tells of each instance of a subclass whose constructor assigns `this[key]`. Costs others nothing. */
export function watchInstances<T>(
  base: object,
  key: string,
  listener: (instance: T) => void,
): void {
  Object.defineProperty(base, key, {
    configurable: true,
    set(this: T, value: unknown) {
      const plain = { value, configurable: true, enumerable: true, writable: true };
      Reflect.defineProperty(this as object, key, plain);
      softly(() => listener(this));
    },
  });
}

/** Puts `around` in a method's place. It gets the instance, the arguments, and the call to make. */
export function surround<T>(
  holder: object,
  name: string,
  around: (self: T, proceed: () => unknown, args: unknown[]) => unknown,
): void {
  const method: unknown = Reflect.get(holder, name);
  if (typeof method !== "function") return;
  Object.defineProperty(holder, name, {
    configurable: true,
    writable: true,
    value(this: T, ...args: unknown[]) {
      return around(this, () => Reflect.apply(method, this, args), args);
    },
  });
}
