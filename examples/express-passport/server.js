// The docs behind the sessions that an app already has. Start it with `node examples/express-passport/server.js`.
import { randomBytes } from 'node:crypto';
import express from 'express';
import session from 'express-session';
import { readDocument } from 'openapi-sieve/files';
import { createDocsHandler, toNodeHandler } from 'openapi-sieve/server';
import passport from 'passport';
import { Strategy } from 'passport-local';

// A stand-in for your users: each one's password is their name.
const users = new Map([
  ['admin', { id: 'admin', roles: ['admin'] }],
  ['customer', { id: 'customer', roles: [] }],
]);
passport.use(new Strategy((name, password, done) => done(null, password === name && users.get(name))));
passport.serializeUser((user, done) => done(null, user.id));
passport.deserializeUser((id, done) => done(null, users.get(id)));

const docs = createDocsHandler({
  document: await readDocument(new URL('../../fixtures/shop.yaml', import.meta.url)),
  // `native` is Express's own request. A user with no role counts as signed in only if you say so.
  authenticate: (_, { native }) => native.user && { authenticated: true, roles: native.user.roles },
});

const app = express();
app.use(session({ secret: randomBytes(32).toString('hex'), resave: false, saveUninitialized: false }));
app.use(passport.session());
// After passport, so that `user` is there.
app.use(toNodeHandler(docs));
const SIGN_IN =
  '<form method="post" action="/login"><input name="username"><input name="password" type="password"><button>Sign in</button></form>';
const SIGN_OUT = '<form method="post" action="/logout"><a href="/docs/">Docs</a> <button>Sign out</button></form>';
app.get('/', (request, response) => response.send(request.user ? SIGN_OUT : SIGN_IN));
app.post('/logout', (request, response, next) => {
  request.logout((error) => (error ? next(error) : response.redirect('/')));
});
app.post(
  '/login',
  express.urlencoded(),
  passport.authenticate('local', { successRedirect: '/docs/', failureRedirect: '/' }),
);

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Open http://127.0.0.1:${server.address().port}/ and sign in as admin, with the password admin.`);
});
