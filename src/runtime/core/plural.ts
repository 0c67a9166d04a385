/** The noun that goes with a count: `1 call`, `0 calls`. */
export function plural(count: number, one: string, many = one + "s"): string {
  return count === 1 ? one : many;
}
