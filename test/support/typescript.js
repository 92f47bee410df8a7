// Compiles programs against the built package, as its users do.
import { mkdirSync, symlinkSync } from 'node:fs';
import ts from 'typescript';
import { ROOT } from './command.js';

/** Makes the package, and the frameworks of the samples, importable in a folder. */
export function linkPackages(at) {
  mkdirSync(at('node_modules'));
  symlinkSync(ROOT, at('node_modules/openapi-sieve'));
  for (const name of ['express', 'fastify', '@fastify', 'hono', '@types'])
    symlinkSync(`${ROOT}node_modules/${name}`, at(`node_modules/${name}`));
}

export function typeErrors(files, settings) {
  const usual = { strict: true, noEmit: true, skipLibCheck: true, module: 'nodenext', target: 'es2022', types: [] };
  const { options } = ts.convertCompilerOptionsFromJson({ ...usual, ...settings }, ROOT);
  return ts
    .getPreEmitDiagnostics(ts.createProgram([files].flat(), options))
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
}
