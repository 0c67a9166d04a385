import * as fnwrap from "./fnwrap.runtime.js";
import "./script.cjs";

export function parse(text: string): number {
  return fnwrap.trace("parse", { text }, (): number => {
    try {
      if (text === "") throw new RangeError("empty");
      return text.length;
    } catch (error) {
      throw fnwrap.contextError("parse", { text }, error);
    }
  });
}

export const half = (error: number) => {
  // fnwrap:expression
  return fnwrap.trace("half", { error }, () => {
    try {
      return error / 2;
    } catch (error2) {
      throw fnwrap.contextError("half", { error }, error2);
    }
  });
};

export function trimmed(text: string) {
  return fnwrap.trace("trimmed", { text }, () => {
    const contextCall = fnwrap.contextStart("trimmed", { text });
    try {
      text = text.trim();
      return parse(text);
    } catch (error) {
      throw contextCall.threw(error);
    }
  });
}

export async function settled(text: string) {
  return await fnwrap.traceAsync("settled", { text }, async () => {
    try {
      const size = await Promise.resolve(parse(text));
      return size;
    } catch (error) {
      throw fnwrap.contextError("settled", { text }, error);
    }
  });
}

export async function forwarded(text: string) {
  return await fnwrap.traceAsync("forwarded", { text }, async () => {
    const contextCall = fnwrap.contextAsyncStart("forwarded", { text });
    try {
      return contextCall.returns(settled(text));
    } catch (error) {
      throw contextCall.threw(error);
    }
  });
}

export function sizer(rows: number[]) {
  return fnwrap.trace("sizer", { rows }, ({ rows }) => {
    try {
      const { length } = rows;
      return () => length;
    } catch (error) {
      throw fnwrap.contextError("sizer", { rows }, error);
    }
  });
}

export class Table {
  offset = 1;

  counter(rows: number[]) {
    return fnwrap.logfn(
      { name: "Table.counter", post: "{fn} gave {ret}", hide: ["rows"] },
      { this: this, rows },
      function ({ rows }) {
        return fnwrap.trace("Table.counter", { this: this, rows }, function ({ rows }) {
          try {
            const count = this.offset + rows.length;
            return () => count;
          } catch (error) {
            throw fnwrap.contextError("Table.counter", { rows }, error);
          }
        });
      },
    );
  }

  async later() {
    return await fnwrap.logfnAsync(
      { name: "Table.later", post: "{fn} gave {ret}" },
      { this: this },
      async function () {
        return await fnwrap.traceAsync("Table.later", { this: this }, async function () {
          try {
            const { offset } = this;
            return () => offset;
          } catch (error) {
            throw fnwrap.contextError("Table.later", {}, error);
          }
        });
      },
    );
  }

  clear() {
    return fnwrap.logfn(
      { name: "Table.clear", post: "{fn} gave {ret}" },
      {},
      (): void => {
        return fnwrap.trace("Table.clear", {}, (): void => {
          fnwrap.contextStart("Table.clear", {}).end();
        });
      },
    );
  }

  reset(to: number): void {
    return fnwrap.logfn(
      { name: "Table.reset", post: "{fn} gave {ret}" },
      {},
      (): void => {
        return fnwrap.trace("Table.reset", { to }, (): void => {
          try {
            this.offset = to;
          } catch (error) {
            throw fnwrap.contextError("Table.reset", { to }, error);
          }
        });
      },
    );
  }
}

export async function upload(rows: number[] | null) {
  return await fnwrap.logfnAsync(
    { name: "upload", post: "{fn} gave {ret}", hide: ["rows"] },
    fnwrap.weak({ rows }, (rows = fnwrap.gone())),
    async ({ rows }) => {
      return await fnwrap.traceAsync("upload", fnwrap.weak({ rows }, (rows = fnwrap.gone())), async ({ rows }) => {
        const contextCall = fnwrap.contextAsyncStart("upload", fnwrap.weak({ rows }));
        try {
          const size = rows?.length;
          rows = null;
          await null;
          return contextCall.returns(size);
        } catch (error) {
          throw contextCall.threw(error);
        }
      });
    },
  );
}

export function* drain(rows: number[] | null) {
  const traceCall = fnwrap.traceGenerator("drain", fnwrap.weak({ rows }));
  try {
    const contextCall = fnwrap.contextGenerator("drain", fnwrap.weak({ rows }));
    try {
      const size = rows?.length;
      rows = null;
      yield size;
    } catch (error) {
      throw contextCall.threw(error);
    }
  } catch (error) {
    throw traceCall.threw(error);
  } finally {
    traceCall.end();
  }
}

const table = new Table();
table.clear();
table.reset(2);
console.log(half(4), sizer([1, 2])(), table.counter([1])(), (await table.later())());
console.log(await upload([1]), [...drain([1, 2])], await forwarded("ab"));
for (const failing of [async () => trimmed(" "), () => forwarded("")]) {
  await failing().catch((error: Error) => console.log(error.stack!.match(/context: .*/g)));
}
