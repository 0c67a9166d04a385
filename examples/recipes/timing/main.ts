import { setTimeout } from "node:timers/promises";

async function boil(): Promise<string> {
  await setTimeout(20);
  return "hot water";
}

async function brew(leaf: string): Promise<string> {
  return `${leaf} in ${await boil()}`;
}

console.log(await brew("mint"));
