import { firstFrom, type Node, type Span } from "../syntax/ast.ts";
import type { Script } from "../syntax/component/scripts.ts";
import type { Source } from "../syntax/source.ts";

/** Code that shares its imports. Only an Astro file has more than one. */
export interface Module extends Span {
  body: readonly Node[];
  /** In a component file, the script that takes new imports. */
  home?: Script;
}

export function modulesOf({ program, scripts, text }: Source): Module[] {
  const whole = { start: 0, end: text.length + 1, body: program.body };
  if (!scripts) return [whole];
  const shared = scripts.find(({ role }) => role === "shared");
  const home = shared ?? scripts.find(({ role }) => role === "instance");
  if (home) return [{ ...whole, home }];
  return scripts.map((it) => ({ start: it.start, end: it.end, body: it.program.body, home: it }));
}

export const moduleIndexAt = (modules: readonly Module[], position: number): number =>
  firstFrom(modules, position + 1, ({ end }) => end);

/** The statements among which a module's new imports go. */
export const homeBody = (source: Source, { home }: Module): readonly Node[] =>
  (home ?? source).program.body;
