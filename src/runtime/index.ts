// The public interface. scripts/build-runtime.js joins the modules behind it into one file that
// users' compilers build, and that an import cycle may call before it has run. So at their top
// level stand only functions, types and `var`s without a value, each name once, and they use no
// syntax that needs a compiler's helper: no spread, `async` or `for…of` over anything but arrays.
export { configure } from "./configure.ts";
export { context, contextAsync, contextAsyncStart, contextError } from "./layers/context.ts";
export { contextGenerator, contextStart } from "./layers/context.ts";
export type { ContextSite } from "./layers/context.ts";
export { contextOf } from "./layers/error-context.ts";
export type { AsyncWrapContext, Call, Decorator, EarlyReturn } from "./layers/hooks.ts";
export type { WrapContext, Wrapper } from "./layers/hooks.ts";
export { logfn, logfnAsync, logfnEntry, logfnGenerator, logfnStart } from "./layers/logfn.ts";
export { logfnAsyncHandle, logfnAsyncRender, logfnHandle, logfnRender } from "./layers/logfn.ts";
export type { LogfnSite } from "./layers/logfn.ts";
export type { OpenCall } from "./layers/open-call.ts";
export { recur, recurGeneric } from "./layers/recur.ts";
export type { RenderCall } from "./layers/render.ts";
export type { Settings } from "./core/settings.ts";
export type { Site } from "./core/site.ts";
export { trace, traceAsync, traceEntry, traceGenerator, traceStart } from "./layers/trace.ts";
export { traceAsyncHandle, traceAsyncRender, traceHandle, traceRender } from "./layers/trace.ts";
export type { TraceSite } from "./layers/trace.ts";
export { gone, weak } from "./layers/weak.ts";
export { wrap, wrapAsync, wrapGenerator, wrapStart } from "./layers/wrap.ts";
