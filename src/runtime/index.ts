// The public interface. scripts/build-runtime.js joins the modules behind it into one file that
// users' compilers build, and that an import cycle may call before it has run. So at their top
// level stand only functions, types and `var`s without a value, each name once, and they use no
// syntax that needs a compiler's helper: no spread, `async` or `for…of` over anything but arrays.
export { configure } from "./configure.ts";
export { context, contextAsync, contextGenerator, contextStart } from "./context.ts";
export type { ContextSite } from "./context.ts";
export { contextOf } from "./error-context.ts";
export type { AsyncWrapContext, Call, Decorator, EarlyReturn } from "./hooks.ts";
export type { WrapContext, Wrapper } from "./hooks.ts";
export { logfn, logfnAsync, logfnEntry, logfnGenerator, logfnStart } from "./logfn.ts";
export type { LogfnSite } from "./logfn.ts";
export type { OpenCall } from "./open-call.ts";
export { recur, recurGeneric } from "./recur.ts";
export type { Settings } from "./settings.ts";
export type { Site } from "./site.ts";
export { trace, traceAsync, traceEntry, traceGenerator, traceStart } from "./trace.ts";
export type { TraceSite } from "./trace.ts";
export { wrap, wrapAsync, wrapGenerator, wrapStart } from "./wrap.ts";
