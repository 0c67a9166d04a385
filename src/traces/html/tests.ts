import { escapeControls } from "../../runtime/core/escape.ts";
import type { PageTest } from "./data.ts";
import type { CallStore } from "./store.ts";

export function pageTests({ tests, count, columns }: CallStore): PageTest[] {
  const calls = new Int32Array(tests.length);
  for (const test of columns.test.subarray(0, count)) if (test >= 0) calls[test]++;
  const attempts = new Map<string, number>();
  return tests.map(({ index, name, file, verdict }): PageTest => {
    const key = `${file}\0${name}`;
    const attempt = (attempts.get(key) ?? 0) + 1;
    attempts.set(key, attempt);
    return {
      name: escapeControls(name),
      file: file && escapeControls(file),
      verdict: verdict ?? "unfinished",
      attempt: attempt > 1 ? attempt : undefined,
      calls: calls[index],
    };
  });
}
