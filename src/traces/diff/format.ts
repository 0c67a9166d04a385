// The comparison as one screen of text. Whatever comes from a trace is escaped on its way out.
import { escapeControls } from "../../runtime/core/escape.ts";
import { type Palette, placeOf } from "../call-lines.ts";
import { NONE, type StoredCall } from "../call-store.ts";
import { counted } from "../counted.ts";
import { excerpts, shorten } from "./excerpt.ts";
import { compareTexts } from "./noise.ts";
import type { Suspect } from "./rank.ts";
import type { Both, Run } from "./run.ts";
import type { Divergence } from "./walk.ts";

const WIDTH = 110;
const IN_FULL = 3;
const BY_NAME = 5;
const CALLERS = 5;

export function formatSuspects(suspects: Suspect[], runs: Both<Run>, palette: Palette): string[] {
  // One that is far behind the first would only distract from it.
  const shown = suspects.slice(0, IN_FULL).filter(({ score }) => score >= suspects[0].score / 10);
  const lines = shown.flatMap((suspect, index) => [
    "",
    `${index + 1}. ${title(suspect, palette)}`,
    ...describe(suspect, runs, palette, index === 0 ? CALLERS : 1).map((line) => `   ${line}`),
  ]);
  const rest = suspects.slice(shown.length);
  if (rest.length > 0) lines.push("", "Less likely:");
  for (const suspect of rest.slice(0, BY_NAME)) lines.push(`   ${title(suspect, palette)}`);
  if (rest.length > BY_NAME) lines.push(`   and ${rest.length - BY_NAME} more, which --json lists`);
  return lines;
}

export const brief = (text: string, width = WIDTH): string => escapeControls(shorten(text, width));

function title({ identity: { place } }: Suspect, palette: Palette): string {
  return `${palette.bold(brief(place.name))}  ${palette.dim(placeOf(place))}`.trimEnd();
}

function describe(suspect: Suspect, runs: Both<Run>, palette: Palette, callers: number): string[] {
  const { calls, callees, scene } = suspect.example;
  const [good, bad] = (callees ?? calls ?? []).map((call, side) =>
    call === NONE ? undefined : runs[side].store.call(call),
  );
  const sides = callees
    ? calleeLines(good, bad, runs)
    : outcomeLines([good, bad] as Both<StoredCall>, runs);
  // A call that is left out often shows best in what came of it.
  const own: Both<StoredCall> | undefined = callees &&
    calls && [runs[0].store.call(calls[0]), runs[1].store.call(calls[1])];
  if (own && differ(own[0].result, own[1].result, runs)) {
    const outcomes = outcomeLines(own, runs, WIDTH / 2);
    for (const side of [0, 1]) sides[side] += `, then ${outcomes[side]}`;
  }
  const test = (scene[1] ?? scene[0])?.test;
  const path = calls ? pathTo(runs[1], calls[1], callers, palette) : [];
  const indent = " ".repeat(path.length);
  return [
    `${deed(suspect.example, runs, good, bad)}${evidence(suspect)}.`,
    ...(test ? [palette.dim(`test: ${brief(test.name)}`)] : []),
    ...path.map((line, depth) => " ".repeat(depth) + line),
    `${indent}good: ${escapeControls(sides[0])}`,
    indent + palette.red(`bad:  ${escapeControls(sides[1])}`),
  ];
}

function deed(
  { calls, callees }: Divergence,
  runs: Both<Run>,
  good?: StoredCall,
  bad?: StoredCall,
): string {
  if (!calls) {
    const how = good && bad ? "with other arguments" : "in one run only";
    return `Called ${how}, by code that is not traced`;
  }
  if (callees && !bad) return "Given the same, it left out a call";
  if (callees)
    return `Given the same, it ${good ? "passed on something else" : "made another call"}`;
  if (bad?.outcome === "unfinished") return "Given the same, it did not finish";
  if (bad?.outcome === "threw")
    return `Given the same, it threw${good?.outcome === "threw" ? " something else" : ""}`;
  const isChange =
    good?.outcome === bad?.outcome &&
    !differ(good?.result, bad?.result, runs) &&
    differ(good?.changed, bad?.changed, runs);
  return `Given the same, it ${isChange ? "changed" : "returned"} something else`;
}

function differ(good = "", bad = "", runs: Both<Run>): boolean {
  return compareTexts([good, bad], runs).real !== undefined;
}

function evidence({ diverged, compared, firstIn, varies }: Suspect): string {
  const share =
    diverged > 0 && compared > 1
      ? `, in ${diverged.toLocaleString("en-US")} of ${counted(compared, "call")}`
      : "";
  const first = firstIn > 0 ? `. First to differ in ${counted(firstIn, "broken test")}` : "";
  return share + first + (varies ? ". It may only read state" : "");
}

function calleeLines(
  good: StoredCall | undefined,
  bad: StoredCall | undefined,
  runs: Both<Run>,
): string[] {
  const args = good && bad ? excerpts([good.args, bad.args], runs, WIDTH) : undefined;
  return [good, bad].map((call, side) =>
    call
      ? `calls ${shorten(call.name, 60)}(${args?.[side] ?? shorten(call.args, WIDTH)})`
      : "no such call",
  );
}

const VERBS = {
  returned: "returns ",
  threw: "throws ",
  unfinished: "does not finish",
  entered: "reports no exit",
};

function outcomeLines(calls: Both<StoredCall>, runs: Both<Run>, room = WIDTH): string[] {
  const [good, bad] = calls;
  const hasChanged = differ(good.changed, bad.changed, runs);
  const width = !hasChanged ? room : differ(good.result, bad.result, runs) ? room / 2 : 24;
  const results = excerpts([good.result, bad.result], runs, width);
  const changes = excerpts([good.changed ?? "", bad.changed ?? ""], runs, room - width);
  return calls.map(({ outcome }, side) => {
    const change = hasChanged ? `; changes ${changes[side] || "nothing"}` : "";
    return VERBS[outcome] + results[side] + change;
  });
}

/** The call, below its outermost caller and its nearest ones. */
function pathTo({ store }: Run, call: number, callers: number, palette: Palette): string[] {
  const path: number[] = [];
  for (let at = call; at !== NONE; at = store.columns.parent[at]) path.push(at);
  path.reverse();
  const line = (index: number): string => {
    const stored = store.call(index);
    const text = `${brief(stored.name, 60)}(${brief(stored.args, index === call ? WIDTH : 50)})`;
    return index === call ? text : `${text}  ${palette.dim(placeOf(stored))}`.trimEnd();
  };
  if (path.length <= callers + 1) return path.map(line);
  if (callers === 1) return path.slice(-2).map(line);
  const gap = palette.dim(`… ${counted(path.length - callers, "call")}`);
  return [line(path[0]), gap, ...path.slice(1 - callers).map(line)];
}
