// Writes every declaration that a user can reach into one file of ambient modules.
import { posix, relative, resolve } from 'node:path';
import ts from 'typescript';
import { entryPoints } from './built.mjs';

export const COMPILER_OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
  noEmit: true,
};

export const declarationFile = (file) => resolve(file.replace(/\.js$/, '.d.ts'));

export const resolveAlias = (checker, symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

export function bundleDeclarations() {
  const files = entryPoints.map(([, file]) => declarationFile(file));
  const program = ts.createProgram(files, COMPILER_OPTIONS);
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const isOwn = (file) => resolve(file.fileName).startsWith(resolve('build'));
  const nameOf = (file) => `frozen/${relative('build', file.fileName).replace('.d.ts', '')}`;
  const modules = new Map();
  const add = (name, text) => modules.set(name, (modules.get(name) ?? new Set()).add(text));
  const reached = new Set();

  /** Returns the module that declares the symbol, if it is one of the package's. */
  function reach(symbol) {
    let home;
    for (const declaration of resolveAlias(checker, symbol).declarations ?? []) {
      const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
      const file = node.getSourceFile();
      if (node.parent !== file || !isOwn(file)) continue;
      home = nameOf(file);
      if (reached.has(node)) continue;
      reached.add(node);
      visit(node, home);
      const text = printer
        .printNode(ts.EmitHint.Unspecified, node, file)
        .replace(/^(export )?(declare )?/, '')
        .replace(/^ +private (?!constructor).*\n/gm, '')
        .replace(/import\("(\..*?)\.js"\)/g, (_, to) => `import("${posix.join(home, '..', to)}")`);
      add(home, text.replace(/\s*\n\s*/g, ' '));
    }
    return home;
  }

  function visit(node, module) {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) {
      const home = reach(symbol);
      const imported = ts.findAncestor(symbol.declarations?.[0], ts.isImportDeclaration);
      if (home && imported) add(module, `import { ${binding(symbol)} } from '${home}';`);
      else if (imported && isOwn(imported.getSourceFile())) add(module, imported.getText());
    }
    ts.forEachChild(node, (child) => visit(child, module));
  }

  function binding(symbol) {
    const { name } = resolveAlias(checker, symbol);
    return name === symbol.name ? name : `${name} as ${symbol.name}`;
  }

  entryPoints.forEach(([name], index) => {
    const entry = checker.getSymbolAtLocation(program.getSourceFile(files[index]));
    for (const symbol of checker.getExportsOfModule(entry)) {
      const typeOnly = symbol.declarations.some(ts.isTypeOnlyExportDeclaration) ? 'type ' : '';
      add(`entry/${name}`, `export ${typeOnly}{ ${binding(symbol)} } from '${reach(symbol)}';`);
    }
  });
  return [...modules]
    .map(([name, lines]) => `declare module '${name}' {\n  ${[...lines].join('\n  ')}\n}\n`)
    .sort()
    .join('');
}
