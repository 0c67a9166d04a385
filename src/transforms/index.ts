import { addContext } from "./add-context.ts";
import { addLogfn } from "./add-logfn.ts";
import { addTrace } from "./add-trace.ts";
import type { Transform } from "./transform.ts";
import { unwrap } from "./unwrap.ts";
import { wrapWith } from "./wrap-with.ts";

export const transforms = [addTrace, addLogfn, addContext, wrapWith, unwrap] as Transform[];
