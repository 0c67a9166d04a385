import { counted } from "../../counted.ts";
import { button, element } from "./dom.ts";
import { number } from "./numbers.ts";
import type { State } from "./state.ts";
import { excerpt } from "./text.ts";
import { type Call, errorsOf, type Trace } from "./trace.ts";

const MOST_KINDS = 200;

/** The errors in the order in which they were thrown, with repeats as one entry. */
export function errorList(trace: Trace, state: State): HTMLElement[] {
  const kinds = new Map<string, Call[]>();
  for (const call of errorsOf(trace)) {
    const key = `${call.fn} ${call.result}`;
    const same = kinds.get(key);
    if (same) same.push(call);
    else kinds.set(key, [call]);
  }
  const hint = element("p", "args", "Select a call to see its values and callers.");
  if (kinds.size === 0) return [hint];

  const items = [...kinds.values()].slice(0, MOST_KINDS).map((calls) => {
    const [call] = calls;
    const entry = button(
      "began",
      () => state.selection.set({ call, by: "jump" }),
      element(
        "span",
        "heading",
        element("span", "name", ...excerpt(call.name)),
        element("span", "args", calls.length > 1 ? `${number(calls.length)} times` : ""),
      ),
      element("span", "ending", ...excerpt(call.result)),
    );
    return element("li", "", entry);
  });
  if (kinds.size > MOST_KINDS) {
    const rest = counted(kinds.size - MOST_KINDS, "other error");
    items.push(element("li", "args", `and ${rest}, which e and the search reach`));
  }
  const list = element("ol", "", ...items);
  list.id = "error-list";
  return [hint, element("h3", "", "Where errors began"), list];
}
