// Adapts the part of oxc-parser that turns its memory into a tree, as it is bundled with
// src/engine/syntax/oxc/reader.ts. So oxc-parser is pinned, and the build fails if a change does not apply.
import fs from "node:fs";
import path from "node:path";

const DEFERRED = [
  "Program",
  "TSTypeAnnotation",
  "TSTypeParameterDeclaration",
  "TSTypeParameterInstantiation",
  "TSTypeAliasDeclaration",
  "TSInterfaceDeclaration",
];

function change(code, from, to) {
  const changed = code.replace(from, to);
  if (changed === code) throw new Error(`oxc-parser's deserializer no longer has ${from}`);
  return changed;
}

/** Puts a function that makes a deferred node in place of the one that reads the node. */
function defer(code, type) {
  // Some nodes have a function of their own, and the others one for an optional pointer to them.
  const isPointer = !code.includes(`function deserialize${type}(`);
  const name = `deserialize${isPointer ? "OptionBox" : ""}${type}`;
  const [literal] = new RegExp(`type: "${type}",[^}]*`).exec(code);
  const fields = [...literal.matchAll(/(\w+):/g)].map(([, field]) => field);
  return `${change(code, `function ${name}(`, `function read${type}(`)}
const ${type} = deferredNode("${type}", ${JSON.stringify(fields)}, read${type});
function ${name}(pos) {
  const span = ${isPointer ? "int32[pos >> 2]" : "pos"} >> 2;
  return span === 0 ? null : new ${type}(pos, int32[span], int32[span + 1]);
}`;
}

function adapt(original) {
  let code = DEFERRED.reduce(defer, original);
  // Deferred nodes are read later, from the same memory.
  code = change(code, /^ {2}resetBuffer\(\);\n/m, "");
  // Nothing reads the table of imports and exports.
  code = change(code, /^ {4}module:\n[^]*?\}\),\n/m, "");
  // One array for the many nodes that have no decorators.
  code = change(code, /decorators: \[\]/g, "decorators: NONE");
  const deferred = JSON.stringify(path.resolve("src/engine/syntax/oxc/deferred.ts"));
  return `import { deferredNode } from ${deferred};\nconst NONE = Object.freeze([]);\n${code}`;
}

const CHANGES = {
  "generated/deserialize/ts.js": adapt,
  // Without raw transfer, the rest of the bundle must still load.
  "raw-transfer/common.js": (code) => change(code, "if (!rawTransferSupported())", "if (false)"),
  // The native addon is a dependency of oxc-parser, and may only be found from there.
  "bindings.js": (code) =>
    change(code, "(import.meta.url)", '(createRequire(__filename).resolve("oxc-parser"))'),
};

export const adaptOxc = {
  name: "adapt-oxc",
  setup(bundler) {
    bundler.onLoad({ filter: /oxc-parser[\\/]src-js[\\/]/ }, ({ path: file }) => {
      const adapted = CHANGES[file.replaceAll("\\", "/").split("/src-js/").at(-1)];
      return adapted && { contents: adapted(fs.readFileSync(file, "utf8")) };
    });
  },
};
