const fnwrap = require("./fnwrap.runtime.cjs");
const useValue = (n) => n;

function useTwice(n) {
  const traceCall = fnwrap.traceHandle("useTwice", { n });
  const logfnCall = fnwrap.logfnHandle(
    { name: "useTwice", post: "{fn} gave {ret}" },
    {},
  );
  return (traceCall.result = (logfnCall.result = useValue(n) * 2));
}

module.exports = useTwice(2);
