// The one set of open sinks and logger levels in the process.
import { Output } from "./output.ts";
import { type LogRecord, rankOf, type Threshold } from "./record.ts";
import { consoleSink } from "./sinks/console.ts";
import type { SinkPlan } from "./sinks/sink.ts";

const OFF = rankOf("off");
const levels = new Map<string, Threshold>();
let outputs: readonly Output[] = [];
let underWay: Delivery | undefined;

interface Delivery {
  readonly rank: number;
  readonly record: LogRecord;
  readonly to: readonly Output[];
  /** The delivery during which this record was logged. */
  readonly outer: Delivery | undefined;
  next: number;
}

export const routing = {
  /** Changes whenever a logger's lowest rank may have. */
  version: 0,
  /** From this rank on, some sink wants the file and line. */
  locatedFrom: OFF,
};

export function route(to: readonly Output[], thresholds: Record<string, Threshold>): void {
  finishDeliveries();
  outputs = to;
  routing.locatedFrom = lowestRank(to.filter(({ plan }) => plan.location));
  levels.clear();
  for (const [name, level] of Object.entries(thresholds)) setThreshold(name, level);
}

/** Before a set-up and after it, lines are still seen. */
export function routeToConsole(): void {
  route([new Output(consoleSink() as SinkPlan, { isUrgent: () => true, isFailing: () => false })], {
    "": "info",
  });
}

export function setThreshold(name: string, level: Threshold | undefined): void {
  if (level === undefined) levels.delete(name);
  else levels.set(name, level);
  routing.version++;
}

/** `db.pool` has its own level, or that of `db`, or that of the root. */
export function thresholdOf(name: string): Threshold {
  const parent = name.slice(0, Math.max(0, name.lastIndexOf(".")));
  return levels.get(name) ?? (name ? thresholdOf(parent) : "trace");
}

export function lowestRankOf(name: string): number {
  return Math.max(rankOf(thresholdOf(name)), lowestRank(outputs));
}

export function deliver(rank: number, record: LogRecord): void {
  const outer = underWay;
  try {
    carryOn((underWay = { rank, record, to: outputs, outer, next: 0 }));
  } finally {
    underWay = outer;
  }
}

/** A sink or `onFault` may exit or end the set-up before later sinks have had the record. */
export function finishDeliveries(delivery = underWay): void {
  if (delivery?.outer) finishDeliveries(delivery.outer);
  if (delivery) carryOn(delivery);
}

function carryOn(delivery: Delivery): void {
  while (delivery.next < delivery.to.length) {
    const output = delivery.to[delivery.next++];
    if (delivery.rank >= output.plan.rank) output.write(delivery.record);
  }
}

function lowestRank(among: readonly Output[]): number {
  return Math.min(OFF, ...among.map(({ plan }) => plan.rank));
}

routeToConsole();
