import { counted } from "../../counted.ts";
import { placeOf } from "../../place.ts";
import { Outcome, threw } from "../data.ts";
import { button, byId, type Content, element } from "./dom.ts";
import { errorList } from "./error-list.ts";
import { duration, number } from "./numbers.ts";
import type { State } from "./state.ts";
import { titleOf, verdictOf } from "./tests.ts";
import { excerpt, indented, lineBlocks, marked } from "./text.ts";
import { type Call, originOf, outcomeName, type Trace } from "./trace.ts";

const MOST_CALLERS = 50;

/** Everything about the selected call, and the list of errors until there is one. */
export function showDetails(trace: Trace, state: State): void {
  const panel = byId("details");
  const link = (call: Call, ...more: Content[]): HTMLElement =>
    button("link", () => state.selection.set({ call, by: "jump" }), call.name, ...more);

  const showErrors = (): void => {
    const hadFocus = panel.contains(document.activeElement);
    panel.replaceChildren(...errorList(trace, state));
    panel.scrollTop = 0;
    if (hadFocus) panel.focus();
  };
  const toErrors = button("link", showErrors, "all errors");
  toErrors.hidden = trace.summary.errors === 0;

  const draw = (): void => {
    const call = state.selection.value?.call;
    if (!call) return;
    const pattern = state.found.value?.pattern;
    const value = (heading: string, text: string, shown: string, look = ""): Content[] =>
      text
        ? [headingWithCopy(heading, text), element("pre", look, ...lineBlocks(shown, pattern))]
        : [];
    const name = element("span", "name", ...marked(call.name, pattern));
    const hadFocus = panel.contains(document.activeElement);
    panel.replaceChildren(
      element("div", "heading", element("h2", outcomeName(call), name), toErrors),
      ...whereabouts(trace, call),
      facts(trace, call),
      element("p", "story", ...story(trace, call, link)),
      ...(threw(call.outcome)
        ? value("Error", call.result, call.result.replaceAll("\\n", "\\n\n"), "error")
        : []),
      ...value("Arguments", call.args, indented(call.args)),
      ...(threw(call.outcome) ? [] : value("Result", call.result, indented(call.result))),
      ...(call.changed ? value("Changed", call.changed, indented(call.changed)) : []),
      ...callers(call, link),
    );
    panel.scrollTop = 0;
    const mark = panel.querySelector("mark");
    if (mark) panel.scrollTop = mark.offsetTop - panel.clientHeight * 0.7;
    if (hadFocus) panel.focus();
  };
  state.selection.on(draw);
  state.found.on(draw);
  showErrors();
}

type Link = (call: Call, ...more: Content[]) => HTMLElement;

function headingWithCopy(heading: string, text: string): HTMLElement {
  const copy = button(
    "link",
    () =>
      navigator.clipboard.writeText(text).then(
        () => (copy.textContent = "copied"),
        () => (copy.textContent = "not allowed"),
      ),
    "copy",
  );
  copy.ariaLabel = `Copy the ${heading.toLowerCase()}`;
  copy.hidden = !navigator.clipboard;
  return element("div", "heading", element("h3", "", heading), copy);
}

function whereabouts({ summary }: Trace, call: Call): HTMLElement[] {
  const place = placeOf(summary.functions[call.fn]);
  const test = call.test === undefined ? undefined : summary.tests[call.test];
  return [
    ...(place ? [element("p", "place", place)] : []),
    ...(test ? [element("p", "test", verdictOf(test), " ", titleOf(test))] : []),
  ];
}

function facts({ summary }: Trace, call: Call): HTMLElement {
  const timed = call.outcome !== Outcome.entered;
  const pairs = {
    time: timed && (call.outcome === Outcome.unfinished ? "≥ " : "") + duration(call.time),
    self: timed && !call.generator && duration(call.self),
    start: duration(call.start, 1),
    process: summary.processLabels[call.process],
    "left out": call.calleesLeftOut && counted(call.calleesLeftOut, "callee"),
  };
  const items = Object.entries(pairs).flatMap(([name, text]) =>
    text ? element("div", "", element("dt", "", name), element("dd", "", text)) : [],
  );
  return element("dl", "", ...items);
}

function story(trace: Trace, call: Call, link: Link): Content[] {
  if (call.outcome === Outcome.unfinished)
    return ["Unfinished: the trace ends while this call is open."];
  if (call.outcome === Outcome.entered) return ["This function reports no exit."];
  if (!threw(call.outcome)) {
    return call.generator ? ["A generator: its time runs from the first next() to its end."] : [];
  }
  const origin = originOf(trace, call);
  let last = call;
  while (last.caller && threw(last.caller.outcome) && last.caller.end >= last.end)
    last = last.caller;
  const catcher = last.caller?.outcome === Outcome.returned ? last.caller : undefined;
  return [
    ...(call.outcome === Outcome.began
      ? ["The error began here. "]
      : origin.outcome === Outcome.began
        ? ["The error began in ", link(origin), ". "]
        : ["The error began in a call that is left out. "]),
    ...(catcher && catcher.end >= last.end ? [link(catcher), " returned all the same."] : []),
    ...(last.caller || last === call ? [] : ["Every traced caller threw too."]),
  ];
}

function callers(call: Call, link: Link): Content[] {
  const items: HTMLElement[] = [];
  const note = (text: string): number => items.push(element("li", "args", text));
  for (let below = call; ; below = below.caller) {
    if (below.callersLeftOut) note(`${counted(below.callersLeftOut, "caller")} left out`);
    if (!below.caller) break;
    if (items.length >= MOST_CALLERS) {
      note(`and ${number(below.depth)} more`);
      break;
    }
    const args = element("span", "args", "(", ...excerpt(below.caller.args), ")");
    items.push(element("li", "", link(below.caller, args)));
  }
  return items.length > 0 ? [element("h3", "", "Callers"), element("ol", "", ...items)] : [];
}
