import * as fnwrap from "./fnwrap.runtime.js"; import "./script.cjs";

const useRef = <T>(current: T) => ({ current });

export function usePair(start: number): [number, string] { const traceCall = fnwrap.traceHandle<[number, string]>("usePair", { start }); const logfnCall = fnwrap.logfnHandle<[number, string]>({ name: "usePair", post: "{fn} gave {ret}" }, {});
  return (traceCall.result = (logfnCall.result = [useRef(start).current, "a"]));
}

export const useBox = () => { /* fnwrap:expression */ const traceCall = fnwrap.traceHandle("useBox", {}); const logfnCall = fnwrap.logfnHandle({ name: "useBox", post: "{fn} gave {ret}" }, {}); logfnCall.result = "[holds a ref]"; traceCall.result = "[holds a ref]"; return ({ box: useRef(0) }); };

export function useTitle(title: string, ...rest: number[]) { const traceCall = fnwrap.traceHandle("useTitle"); traceCall.args = { title, rest }; const logfnCall = fnwrap.logfnHandle({ name: "useTitle", post: "{fn} gave {ret}" }, {});
  if (useRef(title).current === "") { logfnCall.result = undefined; traceCall.result = undefined; return; /* fnwrap:block */ }
  if (rest.length > 0) {
    logfnCall.result = undefined; traceCall.result = undefined; return;
  }
  usePair(2); logfnCall.result = undefined; traceCall.result = undefined;
}

export async function Page(id: string): Promise<string> { const traceCall = fnwrap.traceAsyncHandle("Page", { id }); const logfnCall = fnwrap.logfnAsyncHandle({ name: "Page", post: "{fn} gave {ret}" }, {});
  return (traceCall.result = (logfnCall.result = id + useRef(1).current));
}

useTitle("");
useTitle("a", 1);
useTitle("b");
console.log(useBox(), await Page("p"));
