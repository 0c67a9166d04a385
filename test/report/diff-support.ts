import { diffTraces } from "../../src/traces/diff/compare.ts";
import { Project } from "../support/project.ts";

export interface Call {
  name: string;
  args: string;
  /** Nothing for a call that does not end. */
  value?: string;
  calls: Call[];
  threw?: boolean;
  changed?: string;
  file?: string;
  line?: number;
}

interface Test {
  test: string;
  verdict: string;
  calls: Call[];
}

export interface Process {
  pid?: number;
  /** Milliseconds since 1970. The process takes a tenth of a second. */
  start?: number;
  steps: (Call | Test)[];
}

export const NOW = Date.parse("2026-03-04T12:20:00Z");

/** `call("tax(n = 1)", "2")`. A function's line is the code of its first letter. */
export function call(
  head: string,
  value?: string,
  calls: Call[] = [],
  rest: Partial<Call> = {},
): Call {
  const [, name, args = ""] = /^([^(]+)(?:\((.*)\))?$/s.exec(head)!;
  return { name, args, value, calls, file: "a.js", line: name.charCodeAt(0), ...rest };
}

export const passed = (test: string, ...calls: Call[]): Test => ({
  test,
  verdict: "passed",
  calls,
});
export const failed = (test: string, ...calls: Call[]): Test => ({
  test,
  verdict: "failed",
  calls,
});

export function traceOf(...processes: Process[]): string {
  return processes
    .flatMap(({ pid = 7, start = NOW, steps }) => {
      const events: object[] = [];
      let ids = 0;
      const add = (
        { value, calls, threw, changed, ...rest }: Call,
        parent: number,
        test?: string,
      ) => {
        const id = ++ids;
        events.push({ event: "enter", id, parent, test, ...rest });
        for (const inner of calls) add(inner, id, test);
        const event = threw ? "throw" : "return";
        if (value !== undefined) events.push({ event, id, name: rest.name, value, changed });
      };
      for (const step of steps) {
        if (!("test" in step)) add(step, 0);
        else {
          for (const inner of step.calls) add(inner, 0, step.test);
          events.push({ event: "test", test: step.test, verdict: step.verdict });
        }
      }
      return events.map((event, i) => {
        const time = Math.round((start + (100 * i) / (events.length - 1 || 1)) * 1000);
        return `${JSON.stringify({ v: 1, writer: `${pid}.0.a`, time, ...event })}\n`;
      });
    })
    .join("");
}

type Side = string | Process["steps"];

/** The bad run begins an hour after the good one, with another pid. */
export async function compare(good: Side, bad: Side) {
  const project = new Project({
    good: typeof good === "string" ? good : traceOf({ steps: good, pid: 4101 }),
    bad: typeof bad === "string" ? bad : traceOf({ steps: bad, pid: 4202, start: NOW + 3_600_000 }),
  });
  const labels = ["good", "bad"] as const;
  const diff = await diffTraces(project.path("good"), project.path("bad"), { labels });
  return { ...diff, names: diff.suspects.map(({ name }) => name) };
}
