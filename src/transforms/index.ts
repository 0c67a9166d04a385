import { addTrace } from "./add-trace.ts";
import type { Transform } from "./transform.ts";
import { unwrap } from "./unwrap.ts";

export const transforms = [addTrace, unwrap] as Transform[];
