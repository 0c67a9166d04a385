// Compiling our own code is most of a short run, so V8's compiled code is kept between runs.
import fs from "node:fs";
import Module from "node:module";
import path from "node:path";
import vm from "node:vm";

/** Loads a bundle that stands beside this one. Each `use` runs other code, and has its own cache. */
export function loadBundle<Exports>(name: string, use: string): Exports {
  const { enableCompileCache } = Module as { enableCompileCache?: (folder: string) => void };
  if (enableCompileCache) enableCompileCache(path.join(__dirname, "node.cache"));
  else if (hasNoCacheOfItsOwn()) cacheBundles(use);
  return Module.createRequire(__filename)(path.join(__dirname, name)) as Exports;
}

function hasNoCacheOfItsOwn(): boolean {
  const { node, bun, deno } = process.versions;
  return node.startsWith("20.") && !bun && !deno && !process.env.NODE_DISABLE_COMPILE_CACHE;
}

/** Code that is loaded this way cannot use `import()` for anything outside its bundle. */
function cacheBundles(use: string): void {
  const { extensions } = Module.createRequire(__filename);
  const ordinary = extensions[".cjs"] ?? extensions[".js"];
  extensions[".cjs"] = (module, file): unknown => {
    if (path.dirname(file) !== __dirname) return ordinary(module, file);
    const run = compile(file, `${file}.${use}.cache`).runInThisContext();
    return run(module, module.exports, Module.createRequire(file), file, __dirname);
  };
}

/** The cache stands beside the code, so whoever can change one could change the other. */
function compile(file: string, cache: string): vm.Script {
  const source = fs.readFileSync(file);
  const stored = attempt(() => fs.readFileSync(cache));
  // V8 compares only the length of the source, so the cache starts with all of it.
  const isCurrent = stored?.subarray(0, source.length).equals(source) === true;
  const script = new vm.Script(
    `(function (module, exports, require, __filename, __dirname) {${source}\n})`,
    { filename: file, cachedData: isCurrent ? stored.subarray(source.length) : undefined },
  );
  if (isCurrent && !script.cachedDataRejected) return script;
  // By the end, the functions that this use needs have been compiled too.
  process.on("exit", (code) => {
    if (code < 2) attempt(() => store(cache, () => [source, script.createCachedData()]));
  });
  return script;
}

function store(cache: string, parts: () => Buffer[]): void {
  const temporary = `${cache}.${process.pid}.cache`;
  const descriptor = fs.openSync(temporary, "wx");
  try {
    fs.writeFileSync(descriptor, Buffer.concat(parts()));
    fs.closeSync(descriptor);
    fs.renameSync(temporary, cache);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** Without a cache, as in a read-only folder, a run only starts later. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
