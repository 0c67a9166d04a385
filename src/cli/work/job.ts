import { Disk } from "../../project/disk.ts";
import type { MakePatch } from "../../project/result.ts";
import type { Task } from "../../project/task.ts";
import { patchFor } from "../output/patch.ts";

/** What a worker is given before its files. */
export interface Job extends Task {
  /** Return each change as a patch. */
  patch: boolean;
}

export function diskFor(job: Job): Disk {
  return new Disk(job, patchMakerFor(job));
}

export function patchMakerFor(job: Job): MakePatch | undefined {
  return job.patch ? (file, before, after) => patchFor(file, before, after, job) : undefined;
}
