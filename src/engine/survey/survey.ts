import type { Node } from "../syntax/ast.ts";
import type { FileContext } from "../file.ts";
import type { Fn } from "./fn.ts";
import { findRuntimeImport, type RuntimeImport } from "../imports/imports.ts";
import { parse, withinDepth, withoutBom } from "../syntax/parse.ts";
import type { Source } from "../syntax/source.ts";
import { type Style, styleOf } from "../syntax/style.ts";
import { Notes } from "./notes.ts";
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
  const notes = new Notes(source);
  const { runtime, functions, strays, types } = walk(source, notes);
  const { barrierUses, votes } = notes;
  return { source, style: styleOf(source, votes), runtime, functions, strays, barrierUses, types };
}

/** All that taking layers off needs. Its functions have no names. */
export type Layers = Pick<Survey, "source" | "runtime" | "functions" | "types">;

export const findLayers = (source: Source): Layers => walk(source, undefined);

function walk(source: Source, notes: Notes | undefined): Omit<Survey, "style" | "barrierUses"> {
  const runtime = findRuntimeImport(source);
  const found = new Walk(source, runtime?.name, notes);
  withinDepth(source.file.path, () => found.visit(source.program));
  const { functions, verbatim, strays, types } = found;
  source.verbatim = verbatim.sort((a, b) => a.start - b.start);
  return { source, runtime, functions, strays, types };
}

/** For reading only: positions count from after any byte order mark. */
export const surveyOf = (text: string, file: FileContext): Survey =>
  survey(parse(withoutBom(text), file));
