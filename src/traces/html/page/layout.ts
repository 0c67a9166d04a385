import type { Call, Trace } from "./trace.ts";

/** One line of the timeline. Its calls do not overlap, and are in the order of time. */
export interface Lane {
  calls: Call[];
  startsTrack: boolean;
  /** Only in a heading: the processes whose tracks follow. */
  processes: Process[];
}

interface Process {
  label: string;
  start: number;
  end: number;
  calls: Call[];
}

export interface Layout {
  lanes: Lane[];
  /** By a call's id. */
  laneOf: Int32Array;
}

/** Hands out the lowest slot that is free at a time, from a tree of the times when each is. */
class Slots {
  #leaves = 1;
  #freeAt: Float64Array;

  constructor(most: number) {
    while (this.#leaves < most) this.#leaves *= 2;
    this.#freeAt = new Float64Array(this.#leaves * 2);
  }

  take({ start, end }: { start: number; end: number }): number {
    const freeAt = this.#freeAt;
    let node = 1;
    while (node < this.#leaves) node = node * 2 + Number(freeAt[node * 2] > start);
    const slot = node - this.#leaves;
    freeAt[node] = end;
    while ((node >>= 1)) freeAt[node] = Math.min(freeAt[node * 2], freeAt[node * 2 + 1]);
    return slot;
  }
}

/** Processes that ran one after another share their lanes, as test runners start hundreds. */
export function layOut(trace: Trace): Layout {
  const processes = processesOf(trace);
  const slots = new Slots(processes.length);
  const bands: { processes: Process[]; tracks: Call[][][] }[] = [];
  const levelOf = new Map<Call, TrackLevel>();
  for (const process of processes) {
    const band = (bands[slots.take(process)] ??= { processes: [], tracks: [] });
    band.processes.push(process);
    stack(process.calls, band.tracks, levelOf);
  }

  const lanes: Lane[] = [];
  const laneOf = new Int32Array(trace.calls.length);
  for (const band of bands) {
    if (processes.length > 1) {
      lanes.push({ calls: [], startsTrack: false, processes: band.processes });
    }
    for (const [number, track] of band.tracks.entries()) {
      for (const [level, calls] of track.entries()) {
        for (const call of calls) laneOf[call.id] = lanes.length;
        lanes.push({ calls, startsTrack: number > 0 && level === 0, processes: [] });
      }
    }
  }
  return { lanes, laneOf };
}

function processesOf({ calls, summary }: Trace): Process[] {
  const processes = new Map<number, Process>();
  for (const call of calls.toSorted((a, b) => a.start - b.start)) {
    const label = summary.processLabels[call.process];
    const process = processes.get(call.process) ?? { label, start: call.start, end: 0, calls: [] };
    process.end = Math.max(process.end, call.end);
    process.calls.push(call);
    processes.set(call.process, process);
  }
  return [...processes.values()];
}

interface TrackLevel {
  track: Call[][];
  level: number;
}

/**
 * A call goes below its caller, unless it outlasts it or overlaps a sibling that is there.
 * Unlike `Tracks` for `--chrome`, this goes by times, since the page has no order of events,
 * takes the lowest free track to keep the timeline short, and nests generators too.
 */
function stack(calls: Call[], tracks: Call[][][], levelOf: Map<Call, TrackLevel>): void {
  const slots = new Slots(calls.length);
  for (const call of calls) {
    const above = call.caller?.process === call.process ? levelOf.get(call.caller) : undefined;
    const freeAt = above?.track[above.level + 1]?.at(-1)?.end ?? 0;
    const at =
      above && call.end <= call.caller!.end && freeAt <= call.start
        ? { track: above.track, level: above.level + 1 }
        : { track: (tracks[slots.take(call)] ??= []), level: 0 };
    (at.track[at.level] ??= []).push(call);
    levelOf.set(call, at);
  }
}
