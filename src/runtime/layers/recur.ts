/** Marks a function's call to itself, so that its return type is inferred from its other returns. */
export function recur<A extends unknown[]>(fn: (...args: A) => void): (...args: A) => never {
  return fn as (...args: A) => never;
}

/** The call may pass type arguments, which then go unused. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
type Recurring = <_1 = 0, _2 = 0, _3 = 0, _4 = 0, _5 = 0, _6 = 0>(...args: unknown[]) => never;

/** To infer the parameters of a generic function, the compiler would ask for its return type too. */
export function recurGeneric(fn: unknown): Recurring {
  return fn as Recurring;
}
