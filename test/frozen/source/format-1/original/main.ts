import "./script.cjs";

class Base {
  constructor(readonly id: number) {}
}

class Item extends Base {
  #count = 0;

  constructor(id: number) {
    super(id);
    if (id === 0) return;
    this.#count = id;
  }

  get count() {
    return this.#count;
  }

  set count(value) {
    this.#count = value;
  }
}

function add(a: number, b: number): number {
  return a + b;
}

const double = (n: number) => n * 2;

const pair = (n: number) => ({ n });

const isText = (value: unknown) => typeof value === "string";

function empty() {}

function greet(name?: string) {
  name ??= "you";
  return ["Hi"].map((word) => word + name.toUpperCase());
}

function gcd(a: number, b: number) {
  if (b === 0) return a;
  return gcd(b, a % b);
}

function last<T>(items: T[]) {
  if (items.length === 1) return items[0];
  return last(items.slice(1));
}

function* range(end: number) {
  for (let i = 0; i < end; i++) yield i;
  return end;
}

async function load(id: number): Promise<string> {
  return `item ${await id}`;
}

const later = async (id: number) => load(id);

function useLabel({ text }: { text: string }) {
  return useState(text);
}

const useState = String;

function fail(reason: string): never {
  throw new RangeError(reason);
}

const item = new Item(3);
item.count += add(1, 2);
console.log(item.count, double(2), pair(1), isText(1), empty(), greet(), gcd(4, 2), last([1, 2]));
console.log([...range(2)], await later(7), useLabel({ text: "x" }));
try {
  fail("no");
} catch (error) {
  console.log(String(error));
}
