import type { Follower } from "./assemble.ts";
import type { TracedCall } from "./call.ts";
import type { LogEvent } from "./events.ts";
import type { LineQueue } from "./line-queue.ts";
import { Tracks } from "./tracks.ts";

/** Characters that may wait for one caller. Only a clock that stands still gets there. */
const MOST_TIED = 1 << 22;

/** Writes the Trace Event format. Events wait in the queue until their tracks are known. */
export class ChromeReporter implements Follower {
  readonly #write: (text: string) => void;
  readonly #queue: LineQueue;
  readonly #tracks = new Tracks();
  /** Numbered afresh, because runs may share a pid. */
  readonly #pids = new Map<string, number>();
  /**
   * By index, the open calls with the lines of callees that started in the same microsecond. Those
   * end first, but viewers nest slices that tie in the order of the file.
   */
  readonly #open = new Map<number, { start: number; tied: string }>();
  #earliest = Infinity;

  constructor(write: (text: string) => void, queue: LineQueue) {
    this.#write = write;
    this.#queue = queue;
  }

  enter(call: TracedCall): void {
    this.#tracks.enter(call, this.#pidOf(call.process));
    this.#open.set(call.index, { start: call.start, tied: "" });
  }

  add(call: TracedCall): void {
    this.#tracks.exit(call);
    const { name, outcome, start, end } = call;
    const pid = this.#pidOf(call.process);
    const shape = outcome === "entered" ? '"ph":"i","s":"t"' : `"ph":"X","dur":${end - start}`;
    const details = Object.assign(valuesOf(call), {
      file: call.file,
      line: call.line,
      test: call.test?.name,
    });
    const fields = `"name":${JSON.stringify(name)},"cat":"${outcome}","args":${JSON.stringify(details)}`;
    const lines =
      this.#line(call.index, start, `"pid":${pid},${shape},${fields}}`) +
      this.#open.get(call.index)!.tied;
    this.#open.delete(call.index);
    const caller = this.#open.get(call.parent);
    if (caller?.start === start && caller.tied.length < MOST_TIED) caller.tied += `\n${lines}`;
    else this.#queue.add(lines);
  }

  log({ time, name, level, text }: LogEvent, process: string): void {
    const event = {
      pid: this.#pidOf(process),
      ph: "i",
      s: "p",
      name: text,
      cat: "log",
      args: { function: name, level },
    };
    this.#queue.add(this.#line(-1, time, JSON.stringify(event).slice(1)));
  }

  finish(): void {
    const { trackOf, processOf } = this.#tracks.assign();
    // Above the pids: Perfetto takes a thread with its process's number for the main one.
    const firstTid = this.#pids.size + 1;
    let separator = '{"traceEvents":[\n';
    const emit = (json: string): void => {
      this.#write(separator + json);
      separator = ",\n";
    };
    for (const [name, pid] of this.#pids) {
      emit(JSON.stringify({ ph: "M", pid, tid: pid, name: "process_name", args: { name } }));
    }
    processOf.forEach((pid, track) => {
      emit(
        JSON.stringify({
          ph: "M",
          pid,
          tid: firstTid + track,
          name: "thread_name",
          args: { name: "calls" },
        }),
      );
    });
    this.#queue.replay((line) => {
      const [index, time] = line.split(" ", 2);
      const tid = index === "-1" ? 0 : firstTid + trackOf[Number(index)];
      // From zero, because viewers that multiply a time since 1970 by 1,000 round it.
      const ts = Number(time) - this.#earliest;
      emit(`{"ts":${ts},"tid":${tid},${line.slice(index.length + time.length + 2)}`);
    });
    this.#write("\n]}\n");
  }

  #line(index: number, time: number, restOfEvent: string): string {
    this.#earliest = Math.min(this.#earliest, time);
    return `${index} ${time} ${restOfEvent}`;
  }

  #pidOf(process: string): number {
    if (!this.#pids.has(process)) this.#pids.set(process, this.#pids.size + 1);
    return this.#pids.get(process)!;
  }
}

function valuesOf({ args, outcome, result, changed }: TracedCall): object {
  if (outcome === "returned") return { arguments: args, result, changed };
  if (outcome === "threw") return { arguments: args, error: result, changed };
  return outcome === "unfinished" ? { arguments: args, unfinished: true } : { arguments: args };
}
