export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));

/** The first place in `0..length` that passes a test which all later places pass too. */
export function firstWhere(length: number, test: (place: number) => boolean, low = 0): number {
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

const grouped = new Intl.NumberFormat("en");
export const number = (value: number): string => grouped.format(value);

/** Three digits, or as many as tell apart two times that differ by `step`. */
export function duration(microseconds: number, step?: number): string {
  const [unit, size] =
    microseconds >= 1e6 ? ["s", 1e6] : microseconds >= 1e3 ? ["ms", 1e3] : ["µs", 1];
  const value = microseconds / size;
  if (!step) return `${Number(value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0))} ${unit}`;
  return `${value.toFixed(clamp(Math.ceil(-Math.log10(step / size) - 1e-9), 0, 9))} ${unit}`;
}
