import type { Call } from "fnwrap";

interface Started {
  name: string;
  start: number;
}

/** What `before` returns comes back to `after`. */
export const timer = {
  before: ({ name }: Call): Started => ({ name, start: performance.now() }),
  after(_result: unknown, { name, start }: Started): void {
    console.log(`${name} took ${Math.round(performance.now() - start)} ms`);
  },
};
