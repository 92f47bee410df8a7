// Public docs for a service that generates its own description: ASP.NET, Spring, FastAPI. Keep that address private.
// `node examples/in-front-of-a-backend/server.js http://localhost:5000/swagger/v1/swagger.json`
import { createServer } from 'node:http';
import { createDocsHandler, remoteDocument, toNodeHandler } from 'openapi-sieve/server';

const docs = createDocsHandler({
  document: remoteDocument(process.argv[2], { maxAgeSeconds: 30 }),
  // A generated description has no markers until you add them, so the rules can.
  rules: { exclude: ['/admin/**'], mark: [{ properties: '*.password*' }] },
});

const server = createServer(toNodeHandler(docs)).listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  console.log(`Open http://127.0.0.1:${server.address().port}/docs/ in a browser.`);
});
