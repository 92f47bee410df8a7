// A route of your own, with swagger-ui-express and with Redoc: `node examples/own-route/server.js`
import { createRequire } from 'node:module';
import express from 'express';
import { copyDocument, prepare, stringifyJson } from 'openapi-sieve';
import { readDocument } from 'openapi-sieve/files';
import swaggerUi from 'swagger-ui-express';

const api = prepare(await readDocument(new URL('../../fixtures/shop.yaml', import.meta.url)));
const views = new Map();

function viewFor(request) {
  // A stand-in for your sign-in. Never take roles from a header that a reader can set.
  const roles = request.get('x-demo-roles')?.split(',');
  // With `keepSecuritySchemes`, an anonymous reader still has the Authorize button.
  const rules = { viewer: { roles }, keepSecuritySchemes: true };
  const key = api.keyFor(rules);
  if (!views.has(key)) views.set(key, api.filter(rules));
  return views.get(key);
}

const app = express();
app.use((_, response, next) => {
  response.set('cache-control', 'private, no-cache');
  next();
});
app.get('/openapi.json', (request, response) => response.type('json').send(stringifyJson(viewFor(request))));

// `swaggerUi.setup(document)` keeps the document in one variable, so a reader could get another's. `swaggerDoc` does not.
function withDocument(request, _, next) {
  request.swaggerDoc = copyDocument(viewFor(request), { numbers: 'plain' });
  next();
}
app.use('/docs', withDocument, swaggerUi.serveFiles(), swaggerUi.setup());

const redoc = createRequire(import.meta.url).resolve('redoc/bundles/redoc.standalone.js');
app.get('/redoc.js', (_, response) => response.sendFile(redoc, { dotfiles: 'allow' }));
app.get('/redoc', (_, response) => {
  response.send(
    '<!doctype html><meta charset="utf-8"><redoc spec-url="/openapi.json"></redoc><script src="/redoc.js"></script>',
  );
});

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Open http://127.0.0.1:${server.address().port}/ with docs or redoc behind it.`);
});
