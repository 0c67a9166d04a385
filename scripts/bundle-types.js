// Joins the declarations that an entry's exports reach into one file. Each module is read alone,
// with no type check, which keeps the build quick and the engine's types out of the package.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

const RUNTIME = path.resolve("src/runtime/index.ts");

const namesOf = (node) =>
  (node.declarationList?.declarations ?? [node]).flatMap((one) => one.name?.text ?? []);
const originalName = (element) => (element.propertyName ?? element.name).text;

/** Returns a function from the runtime's specifier to the text. `packages` may be imported. */
export function bundleTypes(entry, packages) {
  const modules = new Map();
  const included = new Map();
  const imports = [];
  const statements = [];

  function include(file, name) {
    if (!modules.has(file)) modules.set(file, declarationsOf(file));
    const node = modules.get(file).get(name);
    if (!node) return;
    const from = ts.isImportSpecifier(node) || ts.isExportSpecifier(node) ? sourceOf(node) : "";
    const target = from.startsWith(".") ? path.resolve(path.dirname(file), from) : from;
    if (from.startsWith(".") && target !== RUNTIME) {
      if (originalName(node) !== name) throw new Error(`${file}: ${name} is public and renamed`);
      return include(target, name);
    }
    if (included.get(name) === (target || file)) return;
    if (included.has(name)) throw new Error(`${file}: another public type is also named ${name}`);
    included.set(name, target || file);
    if (from) {
      if (target !== RUNTIME && !packages.includes(from)) {
        throw new Error(`${file}: a public type needs ${from}, which users may lack`);
      }
      return void imports.push({ binding: node.getText().replace(/^type /, ""), target });
    }
    const text = node.getSourceFile().text.slice(node.getStart(undefined, true), node.end);
    statements.push(text.replace(/^export /m, ""));
    (function visit(child) {
      const used = child.typeName ?? child.exprName ?? child.expression;
      if (used) include(file, used.getText().split(".")[0]);
      ts.forEachChild(child, visit);
    })(node);
  }

  const exported = [...declarationsOf(entry).keys()];
  for (const name of exported) include(path.resolve(entry), name);
  return (runtime) =>
    [
      ...imports.map(
        ({ binding, target }) =>
          `import { ${binding} } from "${target === RUNTIME ? runtime : target}";`,
      ),
      ...statements,
      `export { ${exported.join(", ")} };\n`,
    ].join("\n");
}

function sourceOf(element) {
  return ts.findAncestor(element, (node) => node.moduleSpecifier).moduleSpecifier.text;
}

/** What each top-level name stands for: a declaration, or an element of an import or export. */
function declarationsOf(file) {
  const { outputText } = ts.transpileDeclaration(fs.readFileSync(file, "utf8"), {});
  const { statements } = ts.createSourceFile(file, outputText, ts.ScriptTarget.Latest, true);
  const nodes = statements.flatMap(
    (node) => (node.importClause?.namedBindings ?? node.exportClause)?.elements ?? node,
  );
  return new Map(nodes.flatMap((node) => namesOf(node).map((name) => [name, node])));
}
