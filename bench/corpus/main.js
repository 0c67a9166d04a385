import { Command, Option } from "commander";
import { baseline, check, transforms } from "./check.js";
import { nameOf } from "./fetch.js";
import { packages } from "./packages.js";
import { describeFaults, describeSkips, markdownTable } from "./report.js";

const filter = (flags, description, names) =>
  new Option(flags, description).choices(names).default(names, "all");

const names = packages.map((entry) => nameOf(entry.spec));
const options = new Command("npm run corpus --")
  .description("Wrap, compile, test and unwrap published packages, and print a Markdown table.")
  .addOption(filter("--package <names...>", "only these packages", names))
  .addOption(filter("--transform <names...>", "only these transforms", Object.keys(transforms)))
  .option("--verbose", "list each skipped function")
  .parse()
  .opts();

const rows = [];

function fail(text) {
  console.error(text);
  process.exitCode = 1;
}

/** A package that cannot be checked fails the run, but does not hide the others' results. */
function attempt(label, work) {
  console.error(label);
  try {
    return work();
  } catch (error) {
    fail(`  could not be checked: ${error.message}`);
  }
}

for (const entry of packages.filter(({ spec }) => options.package.includes(nameOf(spec)))) {
  const before = attempt(`${entry.spec} as published`, () => baseline(entry));
  if (!before) continue;
  if (before.types) console.error(`  ${before.types.errors.length} type errors`);
  if (before.tests) {
    const passed = before.tests.filter((test) => test.passed).length;
    console.error(`  ${passed} of ${before.tests.length} tests pass`);
  }
  for (const transform of options.transform) {
    const row = attempt(`${entry.spec} ${transform}`, () => check(entry, transform, before));
    if (!row) continue;
    rows.push(row);
    if (options.verbose) for (const skip of describeSkips(row)) console.error(skip);
    for (const fault of describeFaults(row)) fail(fault);
  }
}

console.log(markdownTable(rows));
