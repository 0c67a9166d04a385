// What is said before and after the suspects.
import { counted } from "../counted.ts";
import { brief } from "./format.ts";
import { broke, type Scene } from "./pair-scenes.ts";
import type { Both, Run } from "./run.ts";

const isAlone = (scene: Scene, side: number): boolean => !!scene[side]?.test && !scene[1 - side];

const wasMended = ([good, bad]: Scene): boolean =>
  good?.test?.verdict === "failed" && bad?.test?.verdict === "passed";

/** A sentence for each way in which the runs' tests differ. */
export function testChanges(runs: Both<Run>, scenes: readonly Scene[]): string[] {
  const sentence = (those: Scene[], what: string): string[] => {
    if (those.length === 0) return [];
    const name = brief((those[0][1] ?? those[0][0])?.test?.name ?? "", 70);
    const more = those.length > 1 ? ", …" : "";
    return [`${counted(those.length, "test")} ${what}: ${name}${more}`];
  };
  return [
    ...sentence(scenes.filter(broke), "broke"),
    ...sentence(scenes.filter(wasMended), "went from failed to passed"),
    ...runs.flatMap(({ label }, side) =>
      sentence(
        scenes.filter((scene) => isAlone(scene, side)),
        `ran only in ${brief(label)}`,
      ),
    ),
  ];
}

/** What about the traces may make the result less than the truth. */
export function caveats(runs: Both<Run>, comparesChanges: boolean): string[] {
  return runs.flatMap(({ label, unreadLines, droppedLines, mutators }) => {
    const lacks = [
      unreadLines > 0 && `has ${counted(unreadLines, "torn or foreign line")}`,
      droppedLines > 0 && `lacks ${counted(droppedLines, "line")} that FNWRAP=on-error dropped`,
    ].filter((lack) => lack !== false);
    const lines = lacks.map((lack) => `${brief(label)} ${lack}, so calls may be missing from it.`);
    if (!comparesChanges && mutators.size === 0) {
      lines.push(`${brief(label)} was recorded without --mutations, so changes were not compared.`);
    }
    return lines;
  });
}
