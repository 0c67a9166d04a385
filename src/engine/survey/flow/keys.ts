// What a property is read or stored under.
import type { Node } from "../../syntax/ast.ts";

/** A key that only the running program knows. */
export const ANY = Symbol("any");
/** What `for…of` or a spread takes out. */
export const ITEM = Symbol("item");
/** A number stands for `...rest`: the list of the items from that index on. */
export type Key = string | number | typeof ANY | typeof ITEM;

export const isIndex = (key: Key): boolean => typeof key === "string" && /^\d/.test(key);

export function keyOf(key: Node, computed: boolean): Key {
  if (key.type === "Literal") return String(key.value);
  return !computed && "name" in key ? String(key.name) : ANY;
}
