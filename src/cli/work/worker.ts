import { rewriteFile } from "../../project/rewrite-file.ts";
import type { Target } from "../../project/target.ts";
import { writeAll } from "../../runtime/core/descriptors.ts";
import { makeRoomFor } from "./heap.ts";
import { diskFor, type Job } from "./job.ts";
import { fromParent, toLine } from "./messages.ts";

/** The first message is the job, and each later one a file. */
async function work(): Promise<void> {
  const messages = fromParent();
  const job = messages.next().value as Job;
  const disk = diskFor(job);
  for (const target of messages as Iterable<Target>) {
    makeRoomFor(target);
    // An answer is out before the next file starts, so after a crash the parent knows which it was.
    // If the parent has gone, the user thinks that the run is over, and this throws.
    writeAll(1, toLine(await rewriteFile(target, job, disk)));
    // The parser's native objects are freed only in a turn of the event loop.
    await new Promise(setImmediate);
  }
}

work().then(
  () => process.exit(0),
  () => process.exit(1),
);
