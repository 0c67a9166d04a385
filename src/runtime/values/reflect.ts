/* eslint-disable no-var -- see index.ts */
// Looks into values without running any of the program's code.
import { builtinModule } from "../core/host.ts";

interface TypeChecks {
  isProxy(value: unknown): boolean;
}

export interface Lineage {
  /** The class's name. */
  name: string;
  /** The name of the class nearest to `Object` that it descends from, such as `Error` or `Map`. */
  base: string;
  /** It is `Object`'s of some realm, or there is no prototype. */
  plain: boolean;
  /** No summary fits its instances, or a proxy among their prototypes would notice the search. */
  unmarked: boolean;
  hasProxy: boolean;
}

var typeChecks: TypeChecks | null | undefined;
var lineages: WeakMap<object, Lineage> | undefined;
var keysOfHugeObjects: WeakMap<object, string[]> | undefined;

export function isObject(value: unknown): value is object {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

/** A browser cannot tell a proxy from another object. */
export function knowsProxies(): boolean {
  if (typeChecks === undefined) {
    typeChecks = builtinModule<{ types: TypeChecks }>("util")?.types ?? null;
  }
  return typeChecks !== null;
}

export function isProxy(value: unknown): boolean {
  return knowsProxies() && typeChecks!.isProxy(value);
}

export function ownValue(object: object, key: PropertyKey): unknown {
  return isProxy(object) ? undefined : Object.getOwnPropertyDescriptor(object, key)?.value;
}

/** Finds an own or inherited property. The result has no `value` if reading it would run code. */
export function findProperty(target: unknown, key: PropertyKey): PropertyDescriptor {
  for (let holder = Object(target); holder !== null; holder = Object.getPrototypeOf(holder)) {
    if (isProxy(holder)) return {};
    const property = Object.getOwnPropertyDescriptor(holder, key);
    if (!property) continue;
    const { get } = property;
    return get && isHostGetter(get, holder) ? { value: get.call(target) } : property;
  }
  return { value: undefined };
}

/** A size that the host keeps, or `undefined` where the program has put something else there. */
export function builtinNumber(value: object, key: string): number | undefined {
  const found: unknown = findProperty(value, key).value;
  return typeof found === "number" ? found : undefined;
}

function isHostGetter(get: () => unknown, holder: object): boolean {
  if (isProxy(get)) return false;
  if (isNative(sourceOf(get))) return true;
  // Node writes these two in JavaScript.
  const { base } = lineageOf(holder);
  if (base !== "DOMException" && base !== "URL" && base !== "Error") return false;
  return holder === globalThis.DOMException?.prototype || holder === globalThis.URL?.prototype;
}

/** A bound function reads as native code too, but has no name there. */
export function isNative(source: string): boolean {
  return /^function [\w ]+\(\) \{\s+\[native code\]/.test(source);
}

export function sourceOf(fn: object): string {
  return Function.prototype.toString.call(fn);
}

/** Goes by names, because `instanceof` runs user code and fails for a value of another realm. */
export function lineageOf(prototype: object | null): Lineage {
  if (prototype === null) return rootLineage("[Object: null prototype]", false);
  if (isProxy(prototype)) return rootLineage("Object", true);
  let lineage = (lineages ??= new WeakMap()).get(prototype);
  if (lineage) return lineage;

  const parent = Object.getPrototypeOf(prototype);
  const inherited = parent === null ? rootLineage("Object", false) : lineageOf(parent);
  const owner = ownValue(prototype, "constructor");
  const given =
    typeof owner === "function" ? ownValue(owner, "name") : ownValue(prototype, Symbol.toStringTag);
  const name = typeof given === "string" && given ? given : inherited.name;
  const base = inherited.base || (name === "Object" ? "" : name);
  const { hasProxy } = inherited;
  lineage = { name, base, plain: parent === null, unmarked: hasProxy, hasProxy };
  lineages.set(prototype, lineage);
  return lineage;
}

function rootLineage(name: string, hasProxy: boolean): Lineage {
  return { name, base: "", plain: !hasProxy, unmarked: hasProxy, hasProxy };
}

/**
 * The own enumerable keys, or the first hundred of a huge object. Listing keys takes as long as
 * there are keys, so those are remembered for as long as the object has them all.
 */
export function leadingKeys(object: object): { keys: PropertyKey[]; complete: boolean } {
  const known = keysOfHugeObjects?.get(object);
  if (known?.every((key) => isEnumerable(object, key))) return { keys: known, complete: false };
  const names = Object.keys(object);
  if (names.length > 1000) {
    const keys = names.slice(0, 100);
    (keysOfHugeObjects ??= new WeakMap()).set(object, keys);
    return { keys, complete: false };
  }
  const symbols = Object.getOwnPropertySymbols(object);
  if (symbols.length === 0) return { keys: names, complete: true };
  const shown = symbols.filter((symbol) => isEnumerable(object, symbol));
  return { keys: (names as PropertyKey[]).concat(shown), complete: true };
}

function isEnumerable(object: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
}

/** A native promise of any realm that is no subclass and carries nothing, such as an `abort`. */
export function isPlainPromise(value: unknown): value is Promise<unknown> {
  if (!isObject(value) || isProxy(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return (
    prototype !== null &&
    ownValue(prototype, Symbol.toStringTag) === "Promise" &&
    /\[native code\]/.test(sourceOf(ownValue(prototype, "constructor") as object)) &&
    Object.getOwnPropertyNames(value).length === 0
  );
}
