// Preloaded into a command and its workers. Each process adds one line to the file in PROBE.
const { appendFileSync } = process.getBuiltinModule("node:fs");

process.on("exit", () => {
  const kilobytes = process.resourceUsage().maxRSS;
  const parsed = Object.keys(require.cache).some((file) => file.endsWith("oxc-reader.cjs"));
  appendFileSync(process.env.PROBE, `${JSON.stringify({ kilobytes, parsed })}\n`);
});
