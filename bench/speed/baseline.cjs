// What add-trace's closure form would be as a plain jscodeshift codemod. It does less than fnwrap:
// no arguments, no import, no hazards and no verification.
const NAMING_PARENTS = new Set([
  "VariableDeclarator",
  "AssignmentExpression",
  "ObjectProperty",
  "ClassProperty",
]);

module.exports = function wrapInClosures({ source }, { j }) {
  const tree = j(source);
  for (const { node: fn, parent } of tree.find(j.Function).paths()) {
    const hasName = fn.id ?? fn.key ?? NAMING_PARENTS.has(parent.node.type);
    if (!hasName || !fn.body || fn.generator || fn.kind === "constructor") continue;
    const inner = j.arrowFunctionExpression.from({ params: [], body: fn.body, async: !!fn.async });
    const traced = j.callExpression(j.identifier("trace"), [inner]);
    fn.body = j.BlockStatement.check(fn.body)
      ? j.blockStatement([j.returnStatement(traced)])
      : traced;
  }
  return tree.toSource();
};
