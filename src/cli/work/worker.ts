import { rewriteFile, type Store } from "../../project/rewrite-file.ts";
import type { Target } from "../../project/target.ts";
import { diskFor, type Job } from "./job.ts";

let job: Job;
let disk: Store;
let queue = Promise.resolve();

/** The first message is the job, and each later one a file. */
process.on("message", (message: Job | Target) => {
  if ("transform" in message) [job, disk] = [message, diskFor(message)];
  else queue = queue.then(() => answer(message));
});

/** An answer is out before the next file starts, so after a crash the parent knows which it was. */
async function answer(target: Target): Promise<void> {
  const result = await rewriteFile(target, job, disk);
  const failure = await new Promise((resolve) => process.send!(result, resolve));
  // The parent has gone, so the user thinks that the run is over.
  if (failure) process.exit(1);
}
