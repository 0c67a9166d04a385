const outages = new Map([
  ["tea", 2],
  ["soup", 9],
]);

async function fetchPrice(item: string): Promise<number> {
  const left = outages.get(item) ?? 0;
  outages.set(item, left - 1);
  if (left > 0) throw new Error(`no answer about ${item}`);
  return 4;
}

for (const item of outages.keys()) console.log(await fetchPrice(item).catch(String));

export {};
