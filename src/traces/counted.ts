import { plural } from "../runtime/core/plural.ts";

/** `1,200 calls`, for the table and the page. */
export function counted(count: number, one: string, many?: string): string {
  return `${count.toLocaleString("en-US")} ${plural(count, one, many)}`;
}
