#!/usr/bin/env node
const [major, minor] = process.versions.node.split('.').map(Number);

// Checked before any import, since an older Node fails on one with a syntax error.
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`attesta: this is Node ${process.versions.node}; please use Node 22.19.5 or later`);
  process.exitCode = 2;
} else {
  void import('./run.js').then(({ runCli }) => runCli(process.argv.slice(2)));
}
