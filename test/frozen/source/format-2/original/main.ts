import "./script.cjs";

export function parse(text: string): number {
  if (text === "") throw new RangeError("empty");
  return text.length;
}

export const half = (error: number) => error / 2;

export function trimmed(text: string) {
  text = text.trim();
  return parse(text);
}

export async function settled(text: string) {
  const size = await Promise.resolve(parse(text));
  return size;
}

export async function forwarded(text: string) {
  return settled(text);
}

export function sizer(rows: number[]) {
  const { length } = rows;
  return () => length;
}

export class Table {
  offset = 1;

  counter(rows: number[]) {
    const count = this.offset + rows.length;
    return () => count;
  }

  async later() {
    const { offset } = this;
    return () => offset;
  }

  clear() {}

  reset(to: number): void {
    this.offset = to;
  }
}

export async function upload(rows: number[] | null) {
  const size = rows?.length;
  rows = null;
  await null;
  return size;
}

export function* drain(rows: number[] | null) {
  const size = rows?.length;
  rows = null;
  yield size;
}

const table = new Table();
table.clear();
table.reset(2);
console.log(half(4), sizer([1, 2])(), table.counter([1])(), (await table.later())());
console.log(await upload([1]), [...drain([1, 2])], await forwarded("ab"));
for (const failing of [async () => trimmed(" "), () => forwarded("")]) {
  await failing().catch((error: Error) => console.log(error.stack!.match(/context: .*/g)));
}
