/** Marks a function's call to itself, so that its return type is inferred from its other returns. */
export function recur<A extends unknown[]>(fn: (...args: A) => void): (...args: A) => never {
  return fn as (...args: A) => never;
}
