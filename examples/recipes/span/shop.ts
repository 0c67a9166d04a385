import { setImmediate } from "node:timers/promises";

async function query(item: string): Promise<number> {
  await setImmediate();
  if (item === "soup") throw new Error("no soup today");
  return 4;
}

export async function checkout(item: string): Promise<number> {
  await setImmediate();
  return await query(item);
}

export async function refund(item: string): Promise<number> {
  await setImmediate();
  return -(await query(item));
}
