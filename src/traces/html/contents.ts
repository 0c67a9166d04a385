import { markPassedErrors, treeOrder } from "./analyse.ts";
import { chooseCalls, type Limits, valueLimits } from "./choose.ts";
import { Outcome, type PageCall, type Summary } from "./data.ts";
import type { CallStore } from "./store.ts";

/** Hands over the calls that the page holds one by one, since their values are large. */
export function pageContents(
  store: CallStore,
  limits: Limits,
  emit: (call: PageCall) => void,
): Pick<Summary, "errors" | "unfinished" | "shortened"> {
  markPassedErrors(store);
  const { count, columns } = store;
  const { parent, start, end, self, outcome } = columns;
  const order = treeOrder(store);
  const kept = chooseCalls(store, limits);
  const valueLimit = valueLimits(store, kept, limits);
  const origin = start.subarray(0, count).reduce((a, b) => Math.min(a, b), Infinity);

  const calleesLeftOut = new Int32Array(count);
  for (const call of order) if (!kept[call] && parent[call] >= 0) calleesLeftOut[parent[call]]++;

  // For each call, the place in the page of it or its nearest kept caller, and how far up that is.
  const place = new Int32Array(count);
  const distance = new Int32Array(count);
  let emitted = 0;
  let shortened = 0;
  for (const call of order) {
    const above = parent[call] < 0 ? -1 : place[parent[call]];
    const gap = parent[call] < 0 ? 0 : distance[parent[call]];
    place[call] = kept[call] ? emitted++ : above;
    distance[call] = kept[call] ? 0 : gap + 1;
    if (!kept[call]) continue;

    const [args, result, changed = ""] = store.values(call);
    const limit = Math.min(valueLimit[kept[call]], limits.bytesOfOne);
    const length = args.length + result.length + changed.length;
    if (length > limit) shortened++;
    // Each value has an equal share, and what the others leave of theirs.
    const fitted = (text: string): string =>
      cut(text, Math.max(limit / (changed ? 3 : 2), limit - (length - text.length)));
    emit({
      parent: above,
      fn: columns.fn[call],
      process: columns.process[call],
      test: columns.test[call] < 0 ? undefined : columns.test[call],
      start: start[call] - origin,
      time: end[call] - start[call],
      self: self[call],
      outcome: outcome[call],
      generator: columns.generator[call] ? true : undefined,
      args: fitted(args),
      result: fitted(result),
      changed: fitted(changed) || undefined,
      calleesLeftOut: calleesLeftOut[call] || undefined,
      callersLeftOut: gap || undefined,
    });
  }

  const countOf = (kind: number): number =>
    order.reduce((sum, call) => sum + Number(outcome[call] === kind), 0);
  return {
    errors: countOf(Outcome.began),
    unfinished: countOf(Outcome.unfinished),
    shortened,
  };
}

function cut(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const head = text.slice(0, limit).replace(/[\ud800-\udbff]$/, "");
  return `${head}… (${text.length - head.length} more characters left out)`;
}
