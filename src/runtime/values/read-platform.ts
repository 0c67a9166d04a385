/* eslint-disable no-var -- see index.ts */
// Reads the state of a host's or a framework's object, past whatever the program has put over it.
import { behindProxy } from "./reactive.ts";
import { isNative, isObject, isProxy, sourceOf } from "./reflect.ts";

var platformVerdicts: WeakMap<object, boolean> | undefined;

/** The first of the paths that has a value, as in `raw.url|url`. */
export function readPath(root: unknown, paths: string): unknown {
  for (const path of paths.split("|")) {
    const found = path.split(".").reduce(readKey, root);
    if (found !== undefined && found !== null) return found;
  }
  return undefined;
}

/** Data, what the platform's getter gives, or else the data under a symbol of that description. */
function readKey(owner: unknown, key: string): unknown {
  const target = isObject(owner) && behindProxy(owner);
  if (!isObject(target)) return undefined;
  const property = platformProperty(target, key);
  try {
    if (property) return property.get ? property.get.call(target) : property.value;
  } catch {
    // It only inherits from the platform's class, as the requests of Hono's Node server do.
  }
  const symbol = Object.getOwnPropertySymbols(target).find((own) => own.description === key);
  return symbol && Object.getOwnPropertyDescriptor(target, symbol)!.value;
}

function platformProperty(target: object, key: string): PropertyDescriptor | undefined {
  let found: PropertyDescriptor | undefined;
  for (let holder = target; holder && !isProxy(holder); holder = Object.getPrototypeOf(holder)) {
    const property = Object.getOwnPropertyDescriptor(holder, key);
    if (!property) continue;
    if (!("value" in property)) {
      if (isPlatformCode(property.get)) found = property;
    } else if (typeof property.value !== "function") return found ?? property;
    else if (!found || isPlatformCode(property.value)) found = property;
  }
  return found;
}

/** Native, or written in JavaScript by Node, Deno or jsdom, which shows in how it checks `this`. */
export function isPlatformCode(fn: unknown): fn is () => unknown {
  if (typeof fn !== "function" || isProxy(fn)) return false;
  let verdict = (platformVerdicts ??= new WeakMap()).get(fn);
  if (verdict === undefined) {
    const source = sourceOf(fn);
    verdict =
      isNative(source) ||
      /brandCheck\(|ERR_INVALID_THIS|validateThis|assertBranded|not a valid instance of/.test(
        source,
      ) ||
      // Node's streams, and two getters that make their value when first asked.
      /^get\(\) \{[^}]*this\._(read|writ)ableState|new HonoRequest\(|this\.#signal \?\?= (new |create)AbortSignal\(/.test(
        source,
      ) ||
      // Node's `File`. Nothing can notice that such a getter ran.
      /^get \w+\(\) \{\s*return this\.#\w+;\s*\}$/.test(source);
    platformVerdicts.set(fn, verdict);
  }
  return verdict;
}
