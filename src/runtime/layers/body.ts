/** A function's body as a closure. One that is a `function` finds its `this` among the arguments. */
export type Body<A, R> = (this: A[keyof A & "this"], args: A) => R;

export function receiverOf<A>(args: A): A[keyof A & "this"] {
  return args["this" as keyof A & "this"];
}
