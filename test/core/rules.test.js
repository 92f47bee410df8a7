import { filter, listOperations } from 'openapi-sieve';
import { describe, expect, test } from 'vitest';
import { codes, ids, sift, sifted, validate } from '../support/checks.js';
import { fixture, VERSIONS } from '../support/documents.js';

const FORECASTS = ['GetWeatherForecast', 'CreateWeatherForecast', 'GetWeatherForecastById', 'DeleteWeatherForecast'];
const USERS = ['GetUsers', 'get /users/{id}', 'UpdateUser'];
const UNTAGGED = ['health/check', 'Alerts', 'OldAlerts'];
const OPEN = [...FORECASTS, ...USERS, ...UNTAGGED];
const without = (...names) => OPEN.filter((name) => !names.includes(name));
const SECURED = ['CreateWeatherForecast', 'GetUsers', 'UpdateUser'];

describe.each(VERSIONS)('version %s', (version) => {
  const weather = fixture(`weather-${version}.yaml`);
  const schemasOf = (document) => Object.keys(document.definitions ?? document.components?.schemas ?? {});

  test('the fixture is valid', async () => expect(await validate(weather)).toEqual({ valid: true }));

  test.each([
    [{}, OPEN],
    [{ include: ['User.*', 'WeatherForecast.Get*'] }, ['GetWeatherForecast', 'GetWeatherForecastById', ...USERS]],
    [{ exclude: ['User.*', 'WeatherForecast.DeleteWeatherForecast'] }, without(...USERS, 'DeleteWeatherForecast')],
    [{ include: ['*.Get*'], exclude: ['User.Get*'] }, ['GetWeatherForecast', 'GetWeatherForecastById']],
    [{ include: [] }, []],
    [{ include: ['*'] }, OPEN],
    [{ include: ['weatherforecast'] }, FORECASTS],
    [{ include: ['*Forecast'] }, FORECASTS],
    [{ include: ['Weather'] }, []],
    [{ include: ['Use?'] }, USERS],
    [{ include: ['*.health*'] }, ['health/check']],
    [{ include: ['User.GetUsersId'] }, ['get /users/{id}']],
    [{ include: ['/users/*'] }, USERS.slice(1)],
    [{ include: ['/users/**'] }, USERS],
    [{ include: ['/USERS/{id}'] }, USERS.slice(1)],
    [{ include: ['/**'] }, OPEN],
    [{ include: ['/**/health'] }, ['health/check']],
    [{ include: ['delete /forecasts/**'] }, ['DeleteWeatherForecast']],
    [{ include: [{ tag: ['User', 'Nope'], method: 'GET' }] }, USERS.slice(0, 2)],
    [{ include: [{ operationId: '*ById', path: '/forecasts/*' }] }, ['GetWeatherForecastById']],
    [{ exclude: [{ deprecated: true }] }, without('DeleteWeatherForecast')],
    [{ include: [{ extension: { 'x-owner': 'ops' } }] }, ['DeleteWeatherForecast']],
    [{ include: ['Reports'] }, []],
    [{ optIn: true }, ['GetWeatherForecast']],
    [{ internal: true }, [...OPEN, 'Debug']],
    [{ version: 'v1' }, without('Alerts')],
    [{ version: 2 }, without('OldAlerts')],
    [{ audiences: ['partner'] }, [...OPEN, 'OrderRadar']],
    [{ features: ['radar'] }, [...OPEN, 'Radar']],
    [{ features: { RADAR: 'true' } }, [...OPEN, 'Radar']],
    [{ features: { Radar: 'false' } }, OPEN],
    [{ features: { Radar: true, radar: false } }, OPEN],
    [{ viewer: {} }, without(...SECURED)],
    [{ viewer: { authenticated: true } }, OPEN],
    [{ viewer: { roles: ['analyst'] } }, [...OPEN, 'ListReports']],
    [{ viewer: { roles: ['Analyst'] } }, OPEN],
    [{ viewer: { roles: ['admin'] } }, [...OPEN, 'ListReports']],
    [{ viewer: { roles: ['admin'], policies: ['CanPurge'] } }, [...OPEN, 'ListReports', 'PurgeReports']],
    [{ viewer: { roles: ['admin'], authenticated: false } }, without(...SECURED)],
    [{ viewer: { scopes: ['read'] } }, without('CreateWeatherForecast', 'UpdateUser')],
    [{ viewer: { scopes: ['read'], roles: ['write'] } }, OPEN],
    [{ viewer: { authenticated: true, scopes: [] } }, without('CreateWeatherForecast', 'UpdateUser')],
    [{ viewer: { authenticated: true, allow: ['GET /users', 'Reports'] } }, ['GetUsers']],
    [{ viewer: { roles: ['admin'], allow: [] } }, []],
    [{ mark: [{ operations: 'User.*' }] }, without(...USERS)],
    [{ mark: [{ tags: 'User', set: { 'x-audience': 'hr' } }] }, without(...USERS)],
    [{ mark: [{ tags: 'User', set: { 'x-audience': 'hr' } }], audiences: ['hr'] }, OPEN],
    [{ mark: [{ operations: 'User', set: { 'x-public': true } }], optIn: true }, ['GetWeatherForecast', ...USERS]],
    [{ markers: { audience: ['x-audience', 'x-owner'] } }, without('DeleteWeatherForecast')],
    [{ markers: false }, [...OPEN, 'ListReports', 'PurgeReports', 'Debug', 'Radar', 'OrderRadar']],
    [
      { where: ({ method, path, deprecated }) => method === 'delete' && path.endsWith('{id}') && deprecated },
      ['DeleteWeatherForecast'],
    ],
  ])('%j', async (rules, want) => {
    expect(ids(await sifted(weather, rules)).sort()).toEqual([...want].sort());
  });

  test.each([
    [{}, ['Forecast', 'Wind', 'User']],
    [{ include: ['User'] }, ['User']],
    [{ include: ['User'], sweep: 'orphaned' }, ['User', 'ErrorBody']],
    [{ include: ['User'], sweep: 'none' }, ['Forecast', 'Wind', 'User', 'Report', 'ErrorBody']],
    [{ include: ['User'], keep: ['schemas/Error*', 'schemas/Forecast'] }, ['Forecast', 'Wind', 'User', 'ErrorBody']],
    [
      { include: ['User'], keep: ['schemas/*'], mark: [{ schemas: ['Report', 'Wind'] }] },
      ['Forecast', 'User', 'ErrorBody'],
    ],
    [{ include: [] }, []],
  ])('schemas under %j', async (rules, want) => {
    expect(schemasOf(await sifted(weather, rules))).toEqual(want);
  });

  test('one hidden verb leaves the others and the shared parameters; the last takes the path', async () => {
    const { paths } = await sifted(weather, { exclude: ['DELETE /**', '/users/*'] });
    expect(Object.keys(paths['/forecasts/{id}'])).toEqual(['parameters', 'get']);
    expect(paths).not.toHaveProperty(['/users/{id}']);
  });

  test('unused tags and security schemes go, and a page of prose stays', async () => {
    const output = await sifted(weather, { include: ['WeatherForecast'] });
    expect(output.tags.map(({ name }) => name)).toEqual(['WeatherForecast', 'Guide']);
    expect(Object.keys(output.securityDefinitions ?? output.components.securitySchemes)).toEqual(['oauth']);
  });

  test('markers go unless kept, and strip takes other extensions', async () => {
    const extensions = async (rules) => [...new Set(JSON.stringify(await sifted(weather, rules)).match(/"x-[\w-]+"/g))];
    expect(await extensions({})).toEqual(['"x-owner"']);
    expect(await extensions({ strip: ['X-OWN*'] })).toEqual([]);
    expect(await extensions({ keepMarkers: true })).toContain('"x-version-added"');
  });

  test('addSecurity declares the sign-in that a role asks for', async () => {
    const { paths } = await sifted(weather, {
      addSecurity: 'key',
      viewer: { roles: ['analyst'] },
      include: ['Reports', '/alerts'],
    });
    expect(paths['/reports'].get.security).toEqual([{ key: [] }]);
    expect(Object.keys(paths['/reports'].get.responses)).toEqual(['200', '401', '403']);
    expect(paths['/alerts'].get).not.toHaveProperty('security');
  });

  test('with nothing to do, the output equals the input and shares its parts', () => {
    const output = filter(weather, { markers: false, sweep: 'none' });
    expect(JSON.stringify(output)).toBe(JSON.stringify(weather));
    expect(output.paths).toBe(weather.paths);
  });

  test.each([
    [{ exclude: ['Usr'] }, ['unmatched-selector']],
    [{ include: ['User', 'User.*'] }, []],
    [{ include: ['Nope'] }, ['unmatched-selector', 'no-operations']],
    [{ viewer: { roles: ['Analyst '] }, features: ['RADAR'] }, ['misspelled-name']],
    [{ keep: ['schemas/Nope'] }, ['unmatched-selector']],
    [{ mark: [{ properties: 'User.nope' }] }, ['unmatched-selector']],
    [{ include: ['User'], mark: [{ properties: 'Report.text', operations: 'Reports' }] }, []],
  ])('warnings under %j', async (rules, want) => {
    expect(codes(await sift(weather, rules))).toEqual(want);
  });

  test('listOperations', () => {
    expect(listOperations(weather)).toHaveLength(15);
    expect(listOperations(weather)[5]).toEqual({
      method: 'get',
      path: '/users/{id}',
      operationId: undefined,
      tags: ['User'],
    });
  });
});
