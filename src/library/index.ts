export { FileError, type Skip, UsageError } from "../engine/index.ts";
export { contextOf } from "../runtime/index.ts";
export type {
  AsyncWrapContext,
  Call,
  Decorator,
  EarlyReturn,
  WrapContext,
  Wrapper,
} from "../runtime/index.ts";
export type { AddContextOptions } from "../transforms/add-context.ts";
export type { AddLogfnOptions } from "../transforms/add-logfn.ts";
export type { AddTraceOptions } from "../transforms/add-trace.ts";
export type { UnwrapOptions } from "../transforms/unwrap.ts";
export type { WrapWithOptions } from "../transforms/wrap-with.ts";
export { addContext, addLogfn, addTrace, unwrap, wrapWith } from "./functions.ts";
export type { Options } from "./functions.ts";
export type { FileOptions, Result } from "./run.ts";
export { WrappedFn } from "./wrapped-fn.ts";
export type { WrappedFnOptions } from "./wrapped-fn.ts";
