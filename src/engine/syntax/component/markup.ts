// What the text around a component's scripts means for the code that goes into them.
import type { Edit } from "../../splice/edits.ts";
import type { Source } from "../source.ts";

/** Whether the markup may use this name, or a Svelte store or rune is spelt like it. */
export function isInMarkup(source: Source, name: string, suffix = "(?![\\w$-])"): boolean {
  if (!source.scripts) return false;
  const word = new RegExp(`(?<![\\w$-]|[^.]\\.)\\$?${name.replaceAll("$", "\\$")}${suffix}`, "g");
  for (const { 0: found, index } of source.text.matchAll(word)) {
    if (!source.scriptAt(index) || !found.startsWith(name)) return true;
  }
  return false;
}

/** These stand in a string, a pattern or a comment, where a backslash changes no value or seal. */
const escaped = (code: string): string => code.replace(/<(?=\/script|!--)/gi, "<\\");

/** The edit, without anything that would end a `<script>` or hide its end. */
export const safeInScript = (edit: Edit): Edit =>
  "text" in edit
    ? { ...edit, text: escaped(edit.text) }
    : { ...edit, before: escaped(edit.before), after: escaped(edit.after) };
