import { counted } from "../../counted.ts";
import { byId, onKeys } from "./dom.ts";
import { duration, number } from "./numbers.ts";
import type { State } from "./state.ts";
import { Stepper } from "./stepper.ts";
import { isChosen } from "./tests.ts";
import { type Call, errorsOf, innermostUnfinished, type Trace } from "./trace.ts";

export function showTotals({ summary, end }: Trace): void {
  const { calls, processes, tests } = summary;
  const parts = [counted(calls, "call")];
  if (calls > 0) parts.push(duration(end));
  if (processes > 1) parts.push(counted(processes, "process", "processes"));
  const failed = tests.filter(({ verdict }) => verdict === "failed").length;
  if (tests.length > 0) parts.push(`${counted(tests.length, "test")}, ${number(failed)} failed`);
  byId("totals").textContent = parts.join(" · ");
}

/** Says what the page lacks. */
export function showNotice(trace: Trace): void {
  const { calls, errors, shortened, unreadLines, droppedLines, logLines } = trace.summary;
  const shown = trace.calls.length;
  const lostErrors = errors - errorsOf(trace).length;
  const sentences = [
    shown < calls &&
      `Left out: ${number(calls - shown)} of ${counted(calls, "call")}` +
        (lostErrors ? ` and ${number(lostErrors)} of ${counted(errors, "error")}.` : ".") +
        " The page keeps failed tests, errors, what led to them, and the longest calls; Functions counts all." +
        " Trace less, as with FNWRAP_FILTER, to see every call.",
    shortened && `Long values are cut in ${counted(shortened, "call")}.`,
    unreadLines && `${counted(unreadLines, "line")} of the trace could not be read.`,
    droppedLines && `FNWRAP=on-error dropped ${counted(droppedLines, "earlier line")}.`,
    logLines && `The page shows calls only, not the ${counted(logLines, "log line")} of the trace.`,
  ];
  byId("notice").textContent = sentences.filter(Boolean).join(" ");
}

export function offerJumps(trace: Trace, state: State): void {
  const offer = (id: string, key: string, every: Call[], noun: string, none: string): void => {
    const stepper = new Stepper(id, state);
    const refill = (): void => {
      const calls = every.filter((call) => isChosen(state, call));
      const all = id === "errors" ? counted(calls.length, noun) : `${number(calls.length)} ${noun}`;
      stepper.offer(calls, (position) =>
        position ? `${noun} ${number(position)} of ${number(calls.length)}` : calls[0] ? all : none,
      );
      byId(id).hidden = !calls.length && !none;
    };
    refill();
    state.tests.on(refill);
    onKeys(document.body, {
      [key]: () => stepper.step(1),
      [key.toUpperCase()]: () => stepper.step(-1),
    });
  };
  offer("errors", "e", errorsOf(trace), "error", "no errors");
  offer("unfinished", "u", innermostUnfinished(trace), "unfinished", "");
}
