import { type Fn, startOf } from "../survey/fn.ts";
import type { FoundLayer } from "../layer.ts";
import { parseResult } from "../syntax/parse.ts";
import type { Edited } from "./edits.ts";
import { outlineOf } from "./outline.ts";
import { peel, whyEdited } from "./peel.ts";
import type { Source } from "../syntax/source.ts";
import type { Layers } from "../survey/survey.ts";

interface Added {
  fn: Fn;
  layers: readonly unknown[];
}

const CAUSE = "left as it is: the wrapper would not come off again exactly. Please report this";

/** The new text must parse, and `unwrap`'s own steps must turn it into the old. */
export function verify<Found extends Layers>(
  old: Source,
  edited: Edited,
  find: (source: Source) => Found,
  additions: readonly Added[],
  isNewImport: (name: string, module: number) => boolean,
): Found {
  const result = find(parseResult(edited.text, old, outlineOf(edited)));
  const added = additions.map(({ fn, layers }): [Fn, FoundLayer[]] => {
    const now = result.functions[fn.index];
    const found = now?.layers.slice(0, layers.length);
    const isWhole = now?.layers.length === fn.layers.length + layers.length;
    if (!isWhole || whyEdited(now, found)) throw old.error(CAUSE, startOf(fn));
    return [now, found];
  });
  const back = peel(result, added, (name, module) => !isNewImport(name, module));
  if (back === old.text) return result;
  let position = 0;
  while (back[position] === old.text[position]) position++;
  throw old.error(CAUSE, position);
}
