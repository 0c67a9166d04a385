// Links a runtime to the tracker of tests, which lives outside any sandbox of the test runner.
import { builtinModule, host } from "../../runtime/core/host.ts";
import type { Settings } from "../../runtime/core/settings.ts";

interface Vm {
  runInThisContext(code: string): {
    getBuiltinModule(id: "module"): {
      createRequire(from: string): (file: string) => {
        link(options: object, global: object, configure: (settings: Settings) => void): void;
      };
    };
  };
}

export function start(configure: (settings: Settings) => void, options: { tracker: string }): void {
  // Deno would stop to ask for permissions.
  if (host().Deno) return;
  try {
    const process = builtinModule<Vm>("vm")!.runInThisContext("process");
    const load = process.getBuiltinModule("module").createRequire(options.tracker);
    load(options.tracker).link(options, globalThis, configure);
  } catch {
    // In a browser, a container or under the permission model, calls have no test.
  }
}
