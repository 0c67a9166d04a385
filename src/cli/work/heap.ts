// The collector copies what is alive when the young heap fills. Between two files nothing is.
import type { Target } from "../../project/target.ts";

/** Room for all that a large file needs. Only the part that is used takes memory. */
const YOUNG_MEGABYTES = 96;
/** A byte of source takes about a hundred on its way through. */
const SOURCE_BYTES_BETWEEN_COLLECTIONS = 300_000;

export const HEAP_FLAGS = [
  `--min-semi-space-size=${YOUNG_MEGABYTES}`,
  `--max-semi-space-size=${YOUNG_MEGABYTES}`,
  // With less, V8 answers the parser's 2 GiB of address space by giving back the young heap's pages.
  "--max-old-space-size=8192",
  "--single-threaded-gc",
  "--expose-gc",
];

let sourceBytes = 0;

/** Empties the young heap now and then, before a file. */
export function makeRoomFor({ size }: Target): void {
  if (sourceBytes > 0 && sourceBytes + size > SOURCE_BYTES_BETWEEN_COLLECTIONS) {
    // The young heap has two halves, and each collection changes over. So one half is never used.
    globalThis.gc?.({ type: "minor" });
    globalThis.gc?.({ type: "minor" });
    sourceBytes = 0;
  }
  sourceBytes += size;
}
