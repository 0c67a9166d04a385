// One program for every host, and what it must print under all four transforms.
import { Project } from "../support/project.ts";

const PRICES = `export async function price(id: number): Promise<number> {
  await new Promise((resolve) => setTimeout(resolve, 0));
  return double(id);
}

function double(n: number): number {
  if (n < 0) throw new RangeError("negative");
  return n * 2;
}
`;

const CART = `import { price } from "./prices.js";

class Cart {
  readonly ids: number[];

  constructor(ids: number[]) {
    this.ids = ids;
  }

  *items(): Generator<number> {
    yield* this.ids;
  }

  async total(): Promise<number> {
    const prices = await Promise.all([...this.items()].map((id) => price(id)));
    return prices.reduce((sum, one) => sum + one, 0);
  }
}

export async function checkout(ids: number[]): Promise<number> {
  return await new Cart(ids).total();
}
`;

const HOOKS = `export const decorated: string[] = [];

export function record<R>(body: () => R, call: { name: string }): R {
  decorated.push(call.name);
  return body();
}
`;

const SCENARIO = `// fnwrap-ignore-file
import { checkout } from "./cart.js";
import { decorated } from "./hooks.js";
import { price } from "./prices.js";

export async function scenario(): Promise<string> {
  const total = await checkout([1, 2]);
  const stack = await price(-1).then(String, (error: Error) => error.stack ?? "");
  return JSON.stringify({ total, context: stack.match(/context: .*/g), decorated });
}
`;

const MAIN = `import { scenario } from "./scenario.js";

void scenario().then((result) => console.log(result));
`;

export const RESULT = JSON.stringify({
  total: 6,
  context: ["context: in double(n = -1)", "context: in price(id = -1)"],
  decorated: ["checkout", "Cart.total", "price", "price", "double", "double", "price", "double"],
});

export const TREE = [
  "[+] Entering checkout(ids = [1, 2])",
  " [+] Entering Cart.constructor(ids = [1, 2])",
  " [-] Exiting Cart.constructor = undefined",
  " [+] Entering Cart.total()",
  "  [+] Entering Cart.items()",
  "  [-] Exiting Cart.items = undefined",
  "  [+] Entering price(id = 1)",
  "  [+] Entering price(id = 2)",
  "   [+] Entering double(n = 1)",
  "   [-] Exiting double = 2",
  "[INFO] price gave 2",
  "  [-] Exiting price = 2",
  "   [+] Entering double(n = 2)",
  "   [-] Exiting double = 4",
  "[INFO] price gave 4",
  "  [-] Exiting price = 4",
  " [-] Exiting Cart.total = 6",
  "[-] Exiting checkout = 6",
  "[+] Entering price(id = -1)",
  " [+] Entering double(n = -1)",
  " [-] Exiting double threw RangeError: negative",
  "[-] Exiting price threw RangeError: negative",
];

/** Without `AsyncLocalStorage`, a call made after an `await` starts again at depth zero. */
export const BROWSER_TREE = TREE.map((line) => (/ double\b/.test(line) ? line.trimStart() : line));

function wrapShop(project: Project) {
  const paths = ["src/cart.ts", "src/prices.ts"];
  project.fnwrap("wrap-with", ...paths, "--decorator", "./src/hooks.ts#record");
  project.fnwrap("add-context", ...paths);
  project.fnwrap("add-logfn", ...paths, "--enable", "price", "--post", "{fn} gave {ret}");
  project.fnwrap("add-trace", ...paths);
}

/** The wrapped program. `extension` is how its relative imports end. */
export function shop(files: Record<string, string | null> = {}, extension = ".js") {
  const sources = { prices: PRICES, cart: CART, hooks: HOOKS, scenario: SCENARIO, main: MAIN };
  const own = Object.entries(sources).map(([name, text]) => [
    `src/${name}.ts`,
    text.replaceAll('.js";', `${extension}";`),
  ]);
  const project = new Project({ ...Object.fromEntries(own), ...files });
  wrapShop(project);
  return project;
}
