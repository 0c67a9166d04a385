import type { Stats } from "node:fs";
import { AGE, BOOLEAN, bytesOf, checkOptions, durationOf, SIZE, TEXT } from "../settings.ts";
import { wholeNumber } from "../settings.ts";
import type { SinkHost } from "../sinks/sink.ts";
import { Archives } from "./archives.ts";

export interface Rotation {
  /** A new file starts before this size would be passed. */
  size?: number | `${number}${"K" | "M" | "G"}`;
  /** A new file starts with the first line of each such period: for `"1d"`, after local midnight. */
  age?: number | `${number}${"s" | "m" | "h" | "d"}`;
  /** How many old files are kept. Default: all. */
  keep?: number;
  /** The folder for old files. Default: that of the log. */
  archive?: string;
  gzip?: boolean;
  /** How many of the newest old files `gzip` leaves alone. Default: 1. */
  keepPlain?: number;
}

export function checkRotation(rotation: Rotation | undefined): void {
  if (!rotation) return;
  const count = wholeNumber(0);
  const rules = { size: SIZE, age: AGE, keep: count, archive: TEXT, gzip: BOOLEAN };
  checkOptions("rotate", rotation, { ...rules, keepPlain: count });
  if (rotation.size === undefined && rotation.age === undefined) {
    throw new TypeError('fnwrap/log: rotate needs a "size" or an "age"');
  }
}

/** Decides when a file is over. */
export class Rotator {
  readonly archives: Archives;
  private readonly size: number;
  private readonly age: number | undefined;
  private lastWrite = 0;

  constructor(path: string, rotation: Rotation, host: SinkHost) {
    this.archives = new Archives(path, rotation, host);
    this.size = bytesOf(rotation.size ?? Infinity);
    this.age = rotation.age === undefined ? undefined : durationOf(rotation.age);
  }

  /** Asked before each write. The file's own time carries its age over a restart. */
  isDue(stats: Stats | undefined, adding: number): boolean {
    // A file's time comes from a coarser clock, and may lie just before the write.
    const written = Math.max(stats?.mtimeMs ?? 0, this.lastWrite);
    this.lastWrite = Date.now();
    if (!stats?.isFile() || stats.size === 0) return false;
    if (stats.size + adding > this.size) return true;
    return !!this.age && periodOf(written, this.age) < periodOf(this.lastWrite, this.age);
  }

  /**
   * Asked after each write. If a period has ended since `isDue`, the write has given the old file a
   * time in the new one, and no process would find it due.
   */
  wasOvertaken(): boolean {
    return !!this.age && periodOf(this.lastWrite, this.age) < periodOf(Date.now(), this.age);
  }
}

function periodOf(time: number, length: number): number {
  return Math.floor((time - new Date(time).getTimezoneOffset() * 60_000) / length);
}
