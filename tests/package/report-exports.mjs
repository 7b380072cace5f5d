// Prints each entry point's exports, then the declaration of every type that a user can reach from them.
import { relative, resolve } from 'node:path';
import ts from 'typescript';

const entries = JSON.parse(process.argv[2]).map(([name, file]) => [
  name,
  file.replace(/\.js$/, '.d.ts'),
]);
const program = ts.createProgram(
  entries.map(([, file]) => file),
  { module: ts.ModuleKind.NodeNext, types: [], noLib: true },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const reached = new Set();

function reach(symbol) {
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  for (const declaration of target.declarations ?? []) {
    const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
    const file = node.getSourceFile();
    if (
      node.parent !== file ||
      !resolve(file.fileName).startsWith(resolve('build')) ||
      reached.has(node)
    )
      continue;
    reached.add(node);
    visit(node);
  }
}

function visit(node) {
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  if (symbol) reach(symbol);
  ts.forEachChild(node, visit);
}

for (const [name, file] of entries) {
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(file)),
  );
  exported.forEach(reach);
  console.log(
    `${name}\n${exported
      .map((symbol) => `  ${symbol.name}`)
      .sort()
      .join('\n')}\n`,
  );
}

const declarations = [...reached].map((node) => {
  const file = node.getSourceFile();
  const text = printer.printNode(ts.EmitHint.Unspecified, node, file);
  const path = relative('build', file.fileName).replaceAll('\\', '/').replace('.d.ts', '');
  return `// ${path}\n${text.replace(/^ +private .*\n/gm, '')}`;
});
console.log(declarations.sort().join('\n\n'));
