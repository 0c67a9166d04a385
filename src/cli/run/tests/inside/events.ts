// The events that the tracker adds to those of the runtime, under the same writer.
import { appendFileSync, mkdirSync } from "node:fs";
import path from "node:path";
import { threadId } from "node:worker_threads";
import { clockOrigin, now } from "../../../../runtime/core/clock.ts";
import { writeAll } from "../../../../runtime/core/descriptors.ts";
import type { State, Writer } from "../../../../runtime/core/shared.ts";

export function newWriter(): Writer {
  const origin = clockOrigin();
  const started = Math.floor((origin + now()) * 1000).toString(36);
  return { head: `{"v":1,"writer":"${process.pid}.${threadId}.${started}","time":`, origin };
}

export function eventLine({ head, origin }: Writer, fields: object): string {
  return `${head}${Math.floor((origin + now()) * 1000)},${JSON.stringify(fields).slice(1)}`;
}

/** At once and after the runtime's waiting lines, since a runner may kill its worker next. */
export function writeEvent({ events, output, settings }: State, line: string): void {
  if (!events || settings.mode === "off" || settings.mode === "on-error") return;
  if (output) {
    writeAll(output.fd, `${output.pending}${line}\n`);
    output.pending = "";
  } else {
    mkdirSync(path.dirname(settings.out as string), { recursive: true });
    appendFileSync(settings.out as string, `${line}\n`);
  }
}
