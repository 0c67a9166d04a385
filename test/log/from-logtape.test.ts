import { expect, test } from "vitest";
import { tsconfig } from "../support/project.ts";
import { installed, recordsIn } from "./support.ts";

test("LogTape's records reach our sinks, with their logger, level, place, time and keys", async () => {
  const project = installed({
    "tsconfig.json": tsconfig({ types: ["node"] }),
    "src/main.ts": `import * as T from "@logtape/logtape";
    import * as L from "fnwrap/log";
    const file = L.fileSink("a.log", { format: L.jsonFormat() });
    L.setupLog({ level: "info", levels: { orm: "debug" }, sinks: [file] });
    await T.configure({
      sinks: { fnwrap: L.fromLogTape() },
      loggers: [
        { category: [], sinks: ["fnwrap"] },
        { category: "orm", captureSourceLocation: true },
        { category: ["logtape", "meta"], lowestLevel: "warning" },
      ],
    });
    L.withKeys({ req_id: 7 }, () => T.getLogger(["orm", "pool"]).debug("{n} of {{all}}", { n: [1] }));
    T.getLogger("app").debug("hidden");
    T.getLogger("app").warn\`for \${"a\\nb"}\`;
    T.getLogger().emit({ level: "fatal", message: ["old"], rawMessage: "old", timestamp: 5, properties: {} });`,
  });
  project.tsc();
  expect(project.run()).toMatchObject({ code: 0, err: "" });
  const place = { file: project.path("src/main.ts"), line: 13 };
  expect(await recordsIn(project.path("a.log"))).toMatchObject([
    {
      logger: "orm.pool",
      level: "debug",
      message: "[ 1 ] of {all}",
      keys: { req_id: 7, n: [1] },
      ...place,
    },
    { logger: "app", level: "warn", message: "for a\nb", file: undefined },
    { logger: "", level: "error", message: "old", time: 5 },
  ]);
});
