// Reads rules from an ASP.NET settings file: `ApiConfiguration`, `FeatureManagement` and `feature_management`.
import { SieveError, type Warning } from '../../errors.js';
import { isObject, valueText, type JsonObject } from '../../openapi/json.js';
import { toPointer, type Key } from '../../openapi/pointer.js';
import { parseBoolean } from '../../rules/reader.js';
import { editDistance } from '../../rules/suggest.js';
import type { Rules } from '../../rules/types.js';

const SECTIONS = ['apiconfiguration', 'featuremanagement', 'feature_management'];

/** A setting as .NET sees it: keys ignore case, `A:B` is `B` inside `A`, and a list is a section keyed by index. */
class Setting {
  value: unknown = undefined;
  readonly children = new Map<string, Setting>();

  constructor(
    readonly name: string,
    readonly pointer: string,
  ) {}

  get(name: string): Setting | undefined {
    return this.children.get(name.toLowerCase());
  }

  list(name: string): Setting[] {
    const setting = this.get(name);
    if (setting?.value !== undefined && setting.value !== null) setting.fail('it must be a list');
    return [...(setting?.children.values() ?? [])];
  }

  fill(value: unknown, keys: readonly Key[]): void {
    if (!isObject(value) && !Array.isArray(value)) {
      if (this.value !== undefined)
        throw new SieveError('duplicate-key', `"${this.name}" is set twice; keys ignore case here.`, {
          pointer: toPointer(keys),
        });
      this.value = value;
      return;
    }
    for (const [key, inner] of Object.entries(value)) {
      const setting = key
        .split(':')
        .reduce((above: Setting, name) => above.open(name, toPointer([...keys, key])), this);
      setting.fill(inner, [...keys, key]);
    }
  }

  /** As .NET lays one file over another: key by key, and so lists by index. */
  lay(over: Setting): void {
    if (over.value !== undefined) this.value = over.value;
    for (const child of over.children.values()) this.open(child.name, child.pointer).lay(child);
  }

  fail(problem: string): never {
    throw new SieveError('invalid-rules', `Invalid setting at ${this.pointer}: ${problem}.`, { pointer: this.pointer });
  }

  private open(name: string, pointer: string): Setting {
    const child = this.get(name) ?? new Setting(name, pointer);
    this.children.set(name.toLowerCase(), child);
    return child;
  }
}

const isOurs = (key: string): boolean => SECTIONS.includes(key.toLowerCase().split(':')[0]!);

export function isAppSettings(value: unknown): value is JsonObject {
  return isObject(value) && Object.keys(value).some(isOurs);
}

/** @param files Each is laid over those before it. */
export function rulesFromAppSettings(files: readonly JsonObject[], warn: (warning: Warning) => void): Rules {
  const root = new Setting('', '');
  for (const file of files) {
    const own = new Setting('', '');
    own.fill(Object.fromEntries(Object.entries(file).filter(([key]) => isOurs(key))), []);
    const others = Object.keys(file).filter((key) => !isOurs(key));
    refuseTypos(
      others.map((key) => new Setting(key, toPointer([key]))),
      ['ApiConfiguration'],
    );
    root.lay(own);
  }
  const api = root.get('ApiConfiguration');
  refuseTypos([...(api?.children.values() ?? [])], ['VisibleItems', 'HiddenItems']);
  const masks = (name: string): string[] =>
    (api?.list(name) ?? []).map(
      (item) =>
        (typeof item.value === 'string' && item.value.trim()) || item.fail('it must be a mask, such as "User.Get*"'),
    );
  // In .NET an empty VisibleItems means "no restriction", where our `include: []` keeps nothing.
  const [include, exclude] = [masks('VisibleItems'), masks('HiddenItems')];

  const flags = new Map<string, { setting: Setting; name: string; on: boolean | undefined }>();
  for (const setting of root.get('FeatureManagement')?.children.values() ?? []) {
    flags.set(setting.name.toLowerCase(), { setting, name: setting.name, on: judgeClassic(setting) });
  }
  for (const setting of root.get('feature_management')?.list('feature_flags') ?? []) {
    const name = valueText(setting.get('id')?.value ?? setting.fail('a feature flag needs an id'));
    flags.set(name.toLowerCase(), { setting, name, on: judgeModern(setting) });
  }
  for (const { setting, name, on } of flags.values()) {
    const message = `The flag "${name}" cannot be judged from the file alone, so it is off.`;
    if (on === undefined) warn({ code: 'undecidable-flag', pointer: setting.pointer, message, name });
  }
  return {
    ...(include.length > 0 && { include }),
    ...(exclude.length > 0 && { exclude }),
    ...(flags.size > 0 && {
      features: Object.fromEntries([...flags.values()].map(({ name, on }) => [name, on ?? false])),
    }),
  };
}

/** Other settings are none of our business, but a misspelled `HiddenItems` would hide nothing. */
function refuseTypos(settings: readonly Setting[], known: readonly string[]): void {
  for (const setting of settings) {
    const meant = known.find((name) => [1, 2].includes(editDistance(setting.name.toLowerCase(), name.toLowerCase())));
    if (meant && setting.name.toLowerCase() !== 'appconfiguration')
      setting.fail(`it is unknown; did you mean "${meant}"`);
  }
}

function judgeClassic(flag: Setting): boolean | undefined {
  if (flag.value !== undefined) return parseBoolean(flag.value);
  if (/^disabled$/i.test(String(flag.get('Status')?.value))) return false;
  const enabledFor = flag.get('EnabledFor');
  if (enabledFor?.value !== undefined) return parseBoolean(enabledFor.value);
  if (!enabledFor) return flag.children.size === 0 ? false : undefined;
  return enabledFor.children.size > 0 && judgeFilters(flag.list('EnabledFor'), flag.get('RequirementType'));
}

function judgeModern(flag: Setting): boolean | undefined {
  const enabled = parseBoolean(flag.get('enabled')?.value ?? false);
  const conditions = flag.get('conditions');
  const filters = conditions?.list('client_filters') ?? [];
  // A variant can switch the flag off for some users.
  const overridden = flag
    .list('variants')
    .some((variant) => /^disabled$/i.test(String(variant.get('status_override')?.value)));
  if (!enabled || overridden) return enabled && undefined;
  return filters.length === 0 || judgeFilters(filters, conditions?.get('requirement_type'));
}

/** Only AlwaysOn can be judged without a running app. */
function judgeFilters(filters: readonly Setting[], requirement: Setting | undefined): true | undefined {
  const always = (filter: Setting): boolean => /^(microsoft\.)?(alwayson|on)$/i.test(String(filter.get('name')?.value));
  return (/^all$/i.test(String(requirement?.value)) ? filters.every(always) : filters.some(always)) || undefined;
}
