// Turns a description into types with openapi-typescript, and compiles them.
import { writeFileSync } from 'node:fs';
import openapiTypescript, { astToString } from 'openapi-typescript';
import ts from 'typescript';

/** Gives the compile errors, and the discriminated unions whose tag has only literal types. */
export async function compile(document, file) {
  writeFileSync(file, astToString(await openapiTypescript(JSON.parse(JSON.stringify(document)), { silent: true })));
  const program = ts.createProgram([file], { strict: true, noEmit: true, types: [], lib: ['lib.es5.d.ts'] });
  const [checker, source] = [program.getTypeChecker(), program.getSourceFile(file)];
  const errors = ts.getPreEmitDiagnostics(program, source).map(({ code }) => `TS${code}`);
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(source));
  const typeUnder = (type, name) => type?.getProperty(name) && checker.getTypeOfSymbol(type.getProperty(name));
  const schemas = typeUnder(
    checker.getDeclaredTypeOfSymbol(exported.find(({ name }) => name === 'components')),
    'schemas',
  );
  const narrows = ([name, { discriminator }]) => {
    const tag = typeUnder(typeUnder(schemas, name), discriminator.propertyName);
    return !!tag && (tag.isUnion() ? tag.types : [tag]).every((one) => one.isStringLiteral());
  };
  return {
    errors: new Set(errors),
    narrowing: discriminated(document)
      .filter(narrows)
      .map(([name]) => name),
  };
}

export function discriminated({ components }) {
  return Object.entries(components?.schemas ?? {}).filter(([, one]) => one.discriminator && (one.oneOf ?? one.anyOf));
}
