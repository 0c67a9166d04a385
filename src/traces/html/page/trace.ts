import { Outcome, type PageCall, type Summary, threw } from "../data.ts";
import { byId } from "./dom.ts";

export interface Call extends PageCall {
  /** Its place in `Trace.calls`. Those below it have the places up to `last`. */
  id: number;
  last: number;
  depth: number;
  caller: Call | undefined;
  name: string;
  end: number;
  /** Whether a call below it threw. */
  errorBelow: boolean;
}

export interface Trace {
  summary: Summary;
  calls: Call[];
  /** When the last call ended. */
  end: number;
}

export async function loadTrace(): Promise<Trace> {
  const summary: Summary = JSON.parse(byId("summary").textContent);
  const calls: Call[] = [];
  let traceEnd = 1;
  for (const block of document.querySelectorAll('script[type="application/gzip"]')) {
    for (const call of (await unpack(block.textContent)) as Call[]) {
      call.id = call.last = calls.length;
      call.caller = call.parent < 0 ? undefined : calls[call.parent];
      call.depth = call.caller ? call.caller.depth + 1 : 0;
      call.name = summary.functions[call.fn].name;
      call.end = call.start + call.time;
      call.errorBelow = false;
      traceEnd = Math.max(traceEnd, call.end);
      calls.push(call);
    }
    block.remove();
  }
  for (const { caller, last, errorBelow, outcome } of calls.toReversed()) {
    if (!caller) continue;
    caller.last = Math.max(caller.last, last);
    caller.errorBelow ||= errorBelow || threw(outcome);
  }
  return { summary, calls, end: traceEnd };
}

function unpack(base64: string): Promise<PageCall[]> {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Response(
    new Response(bytes).body!.pipeThrough(new DecompressionStream("gzip")),
  ).json();
}

function callees({ calls }: Trace, call: Call): Call[] {
  const list: Call[] = [];
  for (let id = call.id + 1; id <= call.last; id = calls[id].last + 1) list.push(calls[id]);
  return list;
}

/** In the order in which they were thrown. */
export const errorsOf = ({ calls }: Trace): Call[] =>
  calls.filter((call) => call.outcome === Outcome.began).sort((a, b) => a.end - b.end);

/** Where the program was: the unfinished calls that wait for no other. */
export const innermostUnfinished = (trace: Trace): Call[] =>
  trace.calls.filter(
    (call) =>
      call.outcome === Outcome.unfinished &&
      callees(trace, call).every(({ outcome }) => outcome !== Outcome.unfinished),
  );

/** The call that began the error which `call` threw. */
export function originOf(trace: Trace, call: Call): Call {
  while (call.outcome === Outcome.passed) {
    const failed = callees(trace, call).filter(({ outcome }) => threw(outcome));
    // A text that was cut to fit the page no longer equals its callee's.
    const next = failed.findLast(({ result }) => result === call.result) ?? failed.at(-1);
    if (!next) break;
    call = next;
  }
  return call;
}

/** The class that styles a call. */
export const outcomeName = (call: Call): string => Object.keys(Outcome)[call.outcome];
