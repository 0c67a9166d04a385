const prices: Record<string, number> = { tea: 4, cake: 3 };

export function priceOf(item: string): number {
  if (!(item in prices)) throw new RangeError(`no ${item} today`);
  return prices[item];
}
