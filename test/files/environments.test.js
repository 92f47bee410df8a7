// `appsettings.json`, with an environment's file over it.
import { readRules } from 'openapi-sieve/files';
import { expect, test } from 'vitest';
import { failure } from '../support/checks.js';
import { folder } from '../support/folder.js';

const modern = (...feature_flags) => ({ feature_management: { feature_flags } });
const classic = (Beta) => ({ FeatureManagement: { Beta } });
const targeted = { client_filters: [{ name: 'Microsoft.Targeting' }] };
const [ON, OFF] = [true, false].map((Beta) => ({ features: { Beta } }));

test.each([
  ['a file without our sections', classic(true), { Logging: {} }, ON, []],
  ['a flag that is switched', classic(false), classic(true), ON, []],
  [
    'filters of the base file',
    modern({ id: 'Beta', conditions: targeted }),
    modern({ id: 'Beta', enabled: true }),
    OFF,
    ['undecidable-flag'],
  ],
  ['an entry without its id', modern({ id: 'Beta', enabled: false }), modern({ enabled: true }), ON, []],
  ['a flag that only .NET would turn on', classic(true), classic({ EnabledFor: [] }), OFF, ['layered-settings']],
  [
    'hidden items, which add up',
    { ApiConfiguration: { HiddenItems: ['A'] } },
    { ApiConfiguration: { HiddenItems: ['B'] } },
    { exclude: ['A', 'B'] },
    ['layered-settings'],
  ],
  [
    'visible items',
    { ApiConfiguration: { VisibleItems: ['A', 'B'] } },
    { ApiConfiguration: { VisibleItems: ['C'] } },
    { include: ['C'] },
    ['layered-settings'],
  ],
])('%s', async (_, base, environment, want, told) => {
  const at = folder({ 'appsettings.json': base, 'appsettings.Production.json': environment });
  const codes = [];
  const note = ({ code }) => codes.push(code);
  const rules = await readRules([at('appsettings.json'), at('appsettings.Production.json')], {
    onWarning: note,
    onHint: note,
  });
  expect([rules, codes]).toEqual([want, told]);
});

test('a file without our sections is an error by itself, since it would hide nothing', async () => {
  const at = folder({ 'appsettings.Production.json': { Logging: {} } });
  expect((await failure(() => readRules(at('appsettings.Production.json')))).code).toBe('invalid-rules');
});
