import type { FileContext, Skip } from "./file.ts";
import { startOf } from "./survey/fn.ts";
import type { Kind } from "./layer.ts";
import { strays } from "./remove.ts";
import { whyEdited } from "./splice/peel.ts";
import { importsIn, isRuntimeImport, usesImport } from "./imports/imports.ts";
import { modulesOf } from "./imports/modules.ts";
import { select } from "./decide/select.ts";
import { surveyOf } from "./survey/survey.ts";

interface WrappedFunction {
  name: string;
  line: number;
  /** Outermost first. */
  kinds: Kind[];
  /** The `fnwrap run` that added its trace. */
  run?: string;
}

export interface Listing {
  wrappers: WrappedFunction[];
  /** What `unwrap` would have to leave. */
  altered: Skip[];
  /** The file imports the runtime, though no wrapper is left and nothing else uses it. */
  unusedImport: boolean;
}

export function listWrappers(text: string, file: FileContext): Listing {
  const found = surveyOf(text, file);
  const { source, runtime } = found;
  const chosen = select(found, { anonymous: true });
  const altered = strays(found, chosen, {}).map(({ skip }) => skip);
  const wrappers: WrappedFunction[] = [];
  for (const fn of chosen.filter(({ layers }) => layers.length > 0)) {
    const named = { name: fn.name, line: source.lineOf(startOf(fn)) };
    const kinds = fn.layers.map(({ kind }) => kind);
    wrappers.push({ ...named, kinds, run: fn.layers.map(({ call }) => call?.run).find(Boolean) });
    const edited = whyEdited(fn, fn.layers);
    if (edited) altered.push({ ...named, ...edited });
  }
  const unusedImport = modulesOf(source).some((module) => {
    const own = runtime && importsIn(module.body).find(isRuntimeImport);
    return own && !usesImport(source, module, own, own.bindings[0].local);
  });
  return { wrappers, altered: altered.sort((a, b) => a.line - b.line), unusedImport };
}
