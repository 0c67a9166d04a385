import type { FunctionRow } from "./call.ts";

type Place = Pick<FunctionRow, "file" | "line">;
type Named = Place & { name: string };

/** `src/cart.ts:12`, as far as it is known. */
export function placeOf({ file, line }: Place): string {
  return file === undefined ? "" : line === undefined ? file : `${file}:${line}`;
}

/** Equal for the calls of one function. */
export function functionKey({ name, file, line }: Named): string {
  return file === undefined ? name : `${name}\0${file}\0${line}`;
}

/** The names that several of the functions have. */
export function sharedNames(functions: readonly Named[]): Set<string> {
  const seen = new Set<string>();
  const shared = new Set<string>();
  for (const { name } of functions) (seen.has(name) ? shared : seen).add(name);
  return shared;
}
