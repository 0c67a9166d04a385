import fs from "node:fs";

/** Equal for two descriptors that lead to the same file, pipe or terminal. */
export function identityOf(descriptor: number): string {
  const { dev, ino } = fs.fstatSync(descriptor, { bigint: true });
  return `${dev}:${ino}`;
}
