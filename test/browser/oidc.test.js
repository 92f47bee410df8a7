import Provider from 'oidc-provider';
import { describe, expect, test, vi } from 'vitest';
import { createDocsHandler, oidcLogin, toNodeHandler } from '../../dist/server.js';
import { CHROMIUM } from '../support/browser.js';
import { fixture } from '../support/documents.js';
import { ADMIN, ANONYMOUS, ask, listen, shown } from '../support/servers.js';
import { open } from './page-object.js';

const client = { clientId: 'docs', clientSecret: 'client-secret', cookieSecret: 'c'.repeat(32) };

/** A real provider, whose accounts have their name as their role, and two replicas of the docs that take turns. */
async function startBoth(options, onlyMethod) {
  const listeners = {};
  const issuer = await listen((...exchange) => listeners.provider(...exchange));
  let turn = 0;
  const origin = await listen((...exchange) => listeners.replicas[turn++ % 2](...exchange));
  const [home, redirectUri] = [`${origin}/docs/`, `${origin}/docs/callback`];
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: client.clientId,
        client_secret: client.clientSecret,
        token_endpoint_auth_method: onlyMethod ?? 'client_secret_post',
        redirect_uris: [redirectUri],
        post_logout_redirect_uris: [home],
      },
    ],
    ...(onlyMethod && { clientAuthMethods: [onlyMethod] }),
    pkce: { required: () => true },
    // So the roles are only to be had from UserInfo.
    claims: { openid: ['sub'], profile: ['roles'] },
    findAccount: (_, id) => ({ accountId: id, claims: () => ({ sub: id, roles: [id] }) }),
  });
  listeners.provider = provider.callback();
  const replica = (more) =>
    createDocsHandler({
      document: fixture('shop.yaml'),
      authenticate: oidcLogin({ issuer, ...client, redirectUri, postLogoutRedirectUri: home, ...more }),
      ...options,
    });
  listeners.replicas = [replica(), replica()].map(toNodeHandler);
  return { home, issuer, replica };
}

async function signIn(page) {
  await page.locator('[name=login]').fill('admin');
  await page.locator('[name=password]').fill('any');
  await page.getByRole('button', { name: 'Sign-in' }).click();
  await page.getByRole('button', { name: 'Continue' }).click();
}

test('the login asks for PKCE, state and nonce; a callback that it did not start is refused', async () => {
  const { replica, issuer } = await startBoth({ requireSignIn: true });
  const docs = replica();
  for (const path of ['/docs/', '/docs/sieve.js', '/docs/openapi.json']) {
    expect((await ask(docs, path)).headers.get('location')).toBe(`/docs/login?returnTo=${encodeURIComponent(path)}`);
  }
  const { headers } = await ask(docs, '/docs/login');
  const { origin, searchParams } = new URL(headers.get('location'));
  expect([origin, searchParams.get('code_challenge_method'), searchParams.has('nonce')]).toEqual([
    issuer,
    'S256',
    true,
  ]);
  const [cookie] = headers.getSetCookie()[0].split(';');
  const callback = (state, sent) => shown(ask(docs, `/docs/callback?code=made-up&iss=${issuer}&state=${state}`, sent));
  expect([
    await callback(searchParams.get('state')),
    await callback('other', { cookie }),
    await callback(searchParams.get('state'), { cookie }),
  ]).toEqual([401, 401, 401]);
});

describe.skipIf(!CHROMIUM)('the OpenID Connect login', () => {
  test('from the anonymous view, in and out again', async () => {
    const { page, shows } = await open((await startBoth()).home);
    await shows(ANONYMOUS);
    await page.getByRole('link', { name: 'Sign in' }).click();
    await signIn(page);
    await shows(ADMIN);
    await page.getByRole('link', { name: 'Sign out' }).click();
    await page.getByRole('button', { name: 'Yes, sign me out' }).waitFor();
    // Okta needs the first, and Cognito the other two.
    expect([...new URL(page.url()).searchParams.keys()]).toEqual(
      expect.arrayContaining(['id_token_hint', 'logout_uri', 'client_id']),
    );
    await page.getByRole('button', { name: 'Yes, sign me out' }).click();
    await shows(ANONYMOUS);
  });

  test('Back after signing out shows the anonymous view', async () => {
    const { home } = await startBoth();
    const { page, shows } = await open(`${home}login`);
    await signIn(page);
    await shows(ADMIN);
    await page.getByRole('link', { name: 'Sign out' }).click();
    await page.getByRole('button', { name: 'Yes, sign me out' }).waitFor();
    await page.goBack({ waitUntil: 'commit' });
    await page.getByRole('link', { name: 'Sign in' }).waitFor();
    await shows(ANONYMOUS);
  });

  test('at a provider that takes the secret only as Basic authentication', async () => {
    const { page, shows } = await open(`${(await startBoth({}, 'client_secret_basic')).home}login`);
    await signIn(page);
    await shows(ADMIN);
  });

  test('a closed page comes back to where the reader was, with a cookie that cannot be forged or outlived', async () => {
    const { home, replica } = await startBoth({ requireSignIn: true });
    const { page, shows } = await open(`${home}?a=1`);
    await signIn(page);
    await shows(ADMIN);
    expect(page.url()).toBe(`${home}?a=1`);

    const { name, value, ...attributes } = (await page.context().cookies()).find(
      (cookie) => cookie.name === 'sieve_session',
    );
    expect(attributes).toMatchObject({ httpOnly: true, sameSite: 'Lax', path: '/docs' });
    const view = (sealed, more) => shown(ask(replica(more), '/docs/openapi.json', { cookie: `${name}=${sealed}` }));
    expect([await view(value), await view(value, { cookieSecret: ['n'.repeat(32), client.cookieSecret] })]).toEqual([
      ADMIN,
      ADMIN,
    ]);
    expect([
      await view(`AAAA${value.slice(4)}`),
      await view('x'),
      await view(value, { cookieSecret: 'n'.repeat(32) }),
    ]).toEqual([401, 401, 401]);
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 9 * 3600_000);
    expect(await view(value).finally(() => clock.mockRestore())).toBe(401);
  });

  test('a return address cannot leave the site', async () => {
    const { home, issuer } = await startBoth();
    const { page, shows } = await open(`${home}login`);
    await signIn(page);
    await shows(ADMIN);
    const other = new URL(issuer).host;
    for (const address of [
      `${issuer}/docs/`,
      `//${other}/docs/`,
      `/\\${other}/docs/`,
      '/docs/../other',
      '/docs/logout',
    ]) {
      await page.goto(`${home}login?returnTo=${encodeURIComponent(address)}`);
      expect(page.url(), address).toBe(home);
    }
  });
});
