// The public interface. scripts/build-runtime.js joins the modules behind it into one file that
// users' compilers build, and that an import cycle may call before it has run. So at their top
// level stand only functions, types and `var`s without a value, each name once, and they use no
// syntax that needs a compiler's helper: no spread, `async` or `for…of` over anything but arrays.
export { configure } from "./configure.ts";
export type { Call } from "./observe.ts";
export { recur } from "./recur.ts";
export type { Settings } from "./settings.ts";
export type { Site } from "./site.ts";
export { trace, traceAsync, traceEntry, traceGenerator, traceStart } from "./trace.ts";
export type { TraceSite } from "./trace.ts";
