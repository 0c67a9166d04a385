import v8 from "node:v8";
import { loadBundle } from "../bundles.ts";

const [transform, length] = process.argv.slice(2);
if (length === "brief") {
  try {
    // V8 optimises on other threads, which takes cores from the other workers and pays off late.
    v8.setFlagsFromString("--no-opt");
  } catch {
    // Not every host runs on V8.
  }
}
loadBundle("worker.cjs", `${transform}-${length}`);
