// Public docs for a service that generates its own description: ASP.NET, Spring, FastAPI. Keep that address private.
// `node examples/in-front-of-a-backend/server.js http://localhost:5000/openapi.json https://api.example.com`
import { createServer } from 'node:http';
import { createDocsHandler, remoteDocument, toNodeHandler } from 'openapi-sieve/server';

const [backend, publicApi = 'https://api.example.com'] = process.argv.slice(2);

const docs = createDocsHandler({
  document: remoteDocument(backend, {
    maxAgeSeconds: 30,
    // FastAPI writes no `servers`, so Try it out would call this docs server. Spring writes its own, private address.
    transform: (document) => ({ ...document, servers: [{ url: publicApi }] }),
  }),
  // A generated description has no markers until you add them, so the rules can.
  rules: { exclude: ['/admin/**'], mark: [{ properties: '*.password*' }] },
});

const server = createServer(toNodeHandler(docs)).listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  console.log(`Open http://127.0.0.1:${server.address().port}/docs/ in a browser.`);
});
