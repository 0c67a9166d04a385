import type { Node } from "../syntax/ast.ts";
import type { FileContext } from "../file.ts";
import type { Fn } from "./fn.ts";
import { findRuntimeImport, type RuntimeImport } from "../imports/imports.ts";
import { parse, withinDepth, withoutBom } from "../syntax/parse.ts";
import type { Source } from "../syntax/source.ts";
import { type Style, styleOf } from "../syntax/style.ts";
import { Walk } from "./walk.ts";
import type { BarrierUse } from "./barriers.ts";

/** All that one walk learns about a file. */
export interface Survey {
  source: Source;
  style: Style;
  runtime: RuntimeImport | undefined;
  /** Each before those inside it. */
  functions: Fn[];
  /** Calls of the runtime that are not where, or not as, we put them. */
  strays: Node[];
  /** Those that `markBarriers` has yet to follow. */
  barrierUses: BarrierUse[];
  /** Types that hold nothing of interest, in order. */
  types: Node[];
  /** `markReadings` has run. */
  hasReadings?: boolean;
}

export function survey(source: Source): Survey {
  const runtime = findRuntimeImport(source);
  const walk = new Walk(source, runtime?.name);
  withinDepth(source.file.path, () => walk.visit(source.program));
  const { functions, verbatim, strays, votes, barrierUses, types } = walk;
  source.verbatim = verbatim.sort((a, b) => a.start - b.start);
  return { source, style: styleOf(source, votes), runtime, functions, strays, barrierUses, types };
}

/** For reading only: positions count from after any byte order mark. */
export const surveyOf = (text: string, file: FileContext): Survey =>
  survey(parse(withoutBom(text), file));
