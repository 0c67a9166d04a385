import type { Reporter } from "../call.ts";

export function htmlReporter(write: (text: string) => void, title: string): Reporter {
  return {
    add() {},
    finish({ calls }) {
      write(`<!doctype html><title>${title.replace(/[<&]/g, "")}</title>${calls} calls\n`);
    },
  };
}
