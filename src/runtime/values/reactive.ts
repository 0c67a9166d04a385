/* eslint-disable no-var -- see index.ts */
// Gets at the state behind a framework's proxy. Reading through one would subscribe the running effect.
import { builtinModule } from "../core/host.ts";
import { isObject, isProxy, knowsProxies, ownValue } from "./reflect.ts";

interface VueFlags {
  __v_isReadonly?: unknown;
  __v_raw?: unknown;
  __v_skip?: unknown;
}

var vueVerdicts: WeakMap<object, boolean> | undefined;
var hasVueReactivity: boolean | undefined;

/** The object that is safe to look into, or the text to print where there is none. */
export function behindProxy(value: object): object | string {
  if (!knowsProxies()) return behindUnseenProxy(value);
  // `readonly(reactive(state))` is two deep.
  while (isProxy(value)) {
    const raw = isVueProxy(value) && (value as VueFlags).__v_raw;
    if (!isObject(raw) || raw === value) return "[Proxy]";
    value = raw;
  }
  return value;
}

function behindUnseenProxy(value: object): object | string {
  for (let layers = 0; layers < 4 && typeof value === "object"; layers++) {
    if (isSvelteState(value)) return "[$state]";
    const flags: VueFlags = value;
    try {
      if (typeof flags.__v_isReadonly !== "boolean") {
        // Vue warns when a component's keys are listed. `markRaw` sets the flag as an own property.
        const isComponent = flags.__v_skip === true && !ownValue(value, "__v_skip") && "$" in value;
        return isComponent ? "[Vue component]" : value;
      }
      const raw = flags.__v_raw;
      if (!isObject(raw)) break;
      value = raw;
    } catch {
      // A proxy that refuses keys it does not know.
      break;
    }
  }
  return value;
}

// Every trap of Svelte's that reads also subscribes. This one only throws, and it changes no object.
function isSvelteState(value: object): boolean {
  try {
    Reflect.setPrototypeOf(value, Object.getPrototypeOf(value));
    return false;
  } catch (error) {
    return isObject(error) && /state_prototype_fixed/.test(ownValue(error, "message") as string);
  }
}

function isVueProxy(proxy: object): boolean {
  if (!isVueLoaded()) return false;
  let verdict = (vueVerdicts ??= new WeakMap()).get(proxy);
  if (verdict === undefined) {
    const outline = outlineOf(proxy, 0);
    verdict =
      /ReactiveHandler\]\s*\]$/.test(outline) ||
      // The handler of a collection has no class.
      (/^Proxy \[\s*\[?((Weak)?(Map|Set)|Proxy)\b/.test(outline) &&
        /\{ get: \[Function \(anonymous\)\] \}\s*\]$/.test(outlineOf(proxy, 1)));
    vueVerdicts.set(proxy, verdict);
  }
  return verdict;
}

// `inspect` reads a target's `Symbol.toStringTag`, so a program without Vue is spared it.
function isVueLoaded(): boolean {
  if ("__VUE_INSTANCE_SETTERS__" in globalThis) return true;
  return (hasVueReactivity ??= Object.keys(
    builtinModule<{ _cache?: object }>("module")?._cache ?? {},
  ).some((file) => /@vue.reactivity/.test(file)));
}

/** `Proxy [ [Object], [MutableReactiveHandler] ]`: the one way to see a handler without running it. */
function outlineOf(proxy: object, depth: number): string {
  const util = builtinModule<{ inspect(value: object, options: object): string }>("util")!;
  const options = { showProxy: true, customInspect: false, colors: false, maxArrayLength: 0 };
  try {
    return util.inspect(proxy, Object.assign(options, { depth, compact: 3, breakLength: 999 }));
  } catch {
    return "";
  }
}
