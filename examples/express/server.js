// The shop's API with its documentation. Start it with `npm run example:express`, and open the address that it prints.
import { randomBytes } from 'node:crypto';
import express from 'express';
import { SignJWT } from 'jose';
import { readDocument } from 'openapi-sieve/files';
import { bearerAuth, createDocsHandler, createFeatureGuard, toNodeHandler } from 'openapi-sieve/server';

const document = await readDocument(new URL('../../fixtures/shop.yaml', import.meta.url));
const features = () => ({ Recommendations: process.env.RECOMMENDATIONS === 'on' });
const tokens = { issuer: 'shop', audience: 'shop-api', secret: randomBytes(32) };

const app = express();
app.use(toNodeHandler(createDocsHandler({ document, features, authenticate: bearerAuth(tokens) })));
app.use(createFeatureGuard({ document, features }));

// A stand-in for a real login: it asks for no password, and the name is the role. Try "admin" or "support".
app.post('/api/login', express.json(), async (request, response) => {
  const token = await new SignJWT({ roles: [String(request.body?.username)] })
    .setProtectedHeader({ alg: 'HS256' })
    .setIssuer(tokens.issuer)
    .setAudience(tokens.audience)
    .setExpirationTime('1h')
    .sign(tokens.secret);
  response.json({ token });
});
app.get(['/api/products', '/api/products/:id/recommendations'], (request, response) => {
  response.json([{ id: 1, name: 'Teapot', price: 24.5 }]);
});

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(
    `Open http://127.0.0.1:${server.address().port}/docs/ and try POST /login, then Authorize with the token.`,
  );
});
