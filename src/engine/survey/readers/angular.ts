// Angular's compiler follows a decorator's arguments into other files.
import { FileError } from "../../errors.ts";
import { parse, withoutBom } from "../../syntax/parse.ts";
import { Callees } from "./callees.ts";
import { Evaluation } from "./evaluation.ts";

const DECLARED = /\b(?:function|const|let|var|class|as|export(?=\s+default\b))\s+(?=([\w$]+))/g;

/** The names that Angular's compiler calls in a project, given the texts of its TypeScript files. */
export function calledByAngular(texts: Iterable<string>): Set<string> {
  const evaluation = new Evaluation();
  const added = new Set<string>();
  const add = (text: string): void => {
    if (added.has(text)) return;
    added.add(text);
    try {
      const source = parse(withoutBom(text), { path: "module.ts" });
      evaluation.add(source, new Callees(source));
    } catch (error) {
      // A file that does not parse is reported when its own turn comes.
      if (!(error instanceof FileError)) throw error;
    }
  };
  // Any other file is parsed only once a name that it declares is needed.
  const declaring = new Map<string, string[]>();
  for (const text of texts) {
    if (text.includes("@angular/core")) add(text);
    else
      for (const [, name] of text.matchAll(DECLARED))
        if (declaring.has(name)) declaring.get(name)!.push(text);
        else declaring.set(name, [text]);
  }
  return evaluation.called((name) => declaring.get(name)?.forEach(add));
}
