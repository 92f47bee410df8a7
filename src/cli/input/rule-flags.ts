// The flags that stand for rules. Every command that filters one input has them.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { RESTRICTION_KINDS } from '../../rules/markers.js';
import { defined } from '../../views/documents.js';
import { parseBoolean } from '../../rules/reader.js';
import { CONVENTIONS } from '../../rules/conventions.js';
import type { Convention, Labels, RestrictionKind, Rules } from '../../rules/types.js';

type SameName =
  | 'include'
  | 'exclude'
  | 'optIn'
  | 'internal'
  | 'sweep'
  | 'keep'
  | 'subtypes'
  | 'strip'
  | 'keepMarkers'
  | 'addSecurity'
  | 'securityNames'
  | 'depth'
  | 'opaque'
  | 'drop'
  | 'reveal'
  | 'strict';

export interface RuleFlags extends Pick<Rules, SameName> {
  rules?: string[];
  overlay?: string[];
  mend?: boolean;
  convention?: Convention[];
  stripTag?: string[];
  deprecated?: boolean;
  role?: string[];
  scope?: string[];
  policy?: string[];
  scheme?: string[];
  allow?: string[];
  label?: RestrictionKind[];
  labelAs?: Labels['as'];
  removeLeftovers?: boolean;
  signedIn?: boolean;
  anonymous?: boolean;
  feature?: Record<string, boolean>;
  audience?: string[];
  apiVersion?: string;
  markers?: boolean;
  root?: string;
  header?: Record<string, string>;
}

function mask(value: string, earlier: string[] = []): string[] {
  if (value.trim() === '') throw new InvalidArgumentError('It must not be empty.');
  return [...earlier, value];
}

function names(value: string, earlier: string[] = []): string[] {
  return value.split(',').reduce((all, name) => mask(name.trim(), all), earlier);
}

/** Names from a fixed list, in any case. */
function among(choices: readonly string[]): (value: string, earlier?: string[]) => string[] {
  return (value, earlier) =>
    names(value, earlier).map((name) => {
      const choice = choices.find((one) => one.toLowerCase() === name.toLowerCase());
      if (!choice) throw new InvalidArgumentError(`Allowed choices are ${choices.join(', ')}.`);
      return choice;
    });
}

function depth(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError('A depth is a whole number from 1 up.');
  return Number(value);
}

function features(value: string, earlier: Record<string, boolean> = {}): Record<string, boolean> {
  const entries = names(value).map((entry) => {
    const [name = '', state = 'true'] = entry.split('=');
    if (parseBoolean(state) === undefined) throw new InvalidArgumentError('Write Name, Name=true or Name=false.');
    return [name, parseBoolean(state)];
  });
  return { ...earlier, ...Object.fromEntries(entries) };
}

function header(value: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, text = ''] = /^([\w-]+):(.*)$/s.exec(value) ?? [];
  if (!name) throw new InvalidArgumentError("Write 'Name: value'.");
  return { ...earlier, [name]: text.trim() };
}

export function addInputFlags(command: Command): Command {
  return command
    .optionsGroup('The input:')
    .option('--root <folder>', "the folder that references may not leave (default: the input's)")
    .option('--header <header>', "for an input that is a URL: 'Name: value'", header)
    .option('--no-mend', 'apply overlays only as their specification says, and leave references to removed parts');
}

export function addRuleFlags(command: Command): Command {
  return addInputFlags(command)
    .optionsGroup('What to show (flags with a value can be repeated):')
    .option('--rules <file>', 'a rules file in JSON, YAML or JavaScript, or an ASP.NET appsettings.json', mask)
    .option(
      '--overlay <file>',
      'an OpenAPI Overlay to apply first; references to the parts that it removes are removed too',
      mask,
    )
    .option('--convention <name>', `also read the markers of ${CONVENTIONS.join(', ')}`, among(CONVENTIONS))
    .option('--include <mask>', "keep only these operations: Tag, 'Tag.Get*', '/path/**', 'GET /path'", mask)
    .option('--exclude <mask>', 'hide these operations', mask)
    .option('--no-deprecated', 'hide deprecated operations, parameters, headers, properties and schemas')
    .option('--opt-in', 'keep only operations marked x-public')
    .option('--internal', 'show what is x-internal')
    .option('--api-version <version>', 'show the API as it is in this version')
    .option('--audience <name>', "one of the reader's audiences", names)
    .option('--feature <name>', 'a feature flag that is on; Name=false turns one off', features)
    .option(
      '--reveal <kind>',
      'let markers of this kind hide nothing: roles, audience, security, …',
      among(RESTRICTION_KINDS),
    )
    .optionsGroup('Who is looking (with any of these, an operation is also hidden by its security field):')
    .option('--role <name>', "one of the viewer's roles", names)
    .option('--scope <name>', "one of the viewer's scopes", names)
    .option('--policy <name>', 'a policy that the viewer meets', names)
    .option('--scheme <name>', 'a security scheme that the viewer has', names)
    .addOption(
      new Option(
        '--security-names <mode>',
        "check the names in security against the viewer's roles, policies and scopes",
      ).choices(['all', 'any']),
    )
    .option('--allow <mask>', 'limit this viewer to these operations', mask)
    .option('--signed-in', 'a viewer who has signed in, with or without roles')
    .addOption(
      new Option('--anonymous', 'a viewer who has not signed in').conflicts([
        'signedIn',
        'role',
        'scope',
        'policy',
        'scheme',
      ]),
    )
    .optionsGroup('The result:')
    .addOption(
      new Option(
        '--sweep <mode>',
        'remove all unused components (the default), only those that filtering left unused, or none',
      ).choices(['unreachable', 'orphaned', 'none']),
    )
    .option('--keep <mask>', "keep these components although nothing uses them: 'schemas/Error*'", mask)
    .addOption(
      new Option(
        '--subtypes <mode>',
        'whether the subtypes of a discriminator stay when nothing else uses them',
      ).choices(['used', 'none']),
    )
    .option('--strip <mask>', "extensions to remove: 'x-amazon-*'", mask)
    .option('--strip-tag <mask>', 'remove these tags, and keep their operations', mask)
    .option('--keep-markers', 'leave the markers in the output')
    .option('--no-markers', "neither read nor strip the document's markers")
    .option('--add-security <scheme>', 'add this security scheme to restricted operations that have no security')
    .option('--depth <number>', 'make stubs of the schemas that are further than this from every operation', depth)
    .option('--opaque <mask>', 'make stubs of these schemas', mask)
    .option(
      '--drop <kind>',
      'remove all descriptions, examples or externalDocs',
      among(['descriptions', 'examples', 'externalDocs']),
    )
    .option('--label <kind>', 'say what markers of this kind ask for: roles, versionAdded, …', among(RESTRICTION_KINDS))
    .addOption(new Option('--label-as <form>', 'how --label says it on an operation').choices(['text', 'badges']))
    .option('--remove-leftovers', 'remove the examples and sentences that hold a hidden name')
    .option('--strict', 'fail on any warning');
}

export function rulesOfFlags(flags: RuleFlags): Rules {
  const { include, exclude, optIn, internal, sweep, keep, subtypes, strip, keepMarkers, addSecurity, strict } = flags;
  const authenticated = flags.anonymous ? false : flags.signedIn;
  const viewer = defined({
    authenticated,
    roles: flags.role,
    scopes: flags.scope,
    policies: flags.policy,
    schemes: flags.scheme,
    allow: flags.allow,
  });
  return {
    ...{ include, exclude, optIn, internal, sweep, keep, subtypes, strip, keepMarkers, addSecurity, strict },
    securityNames: flags.securityNames,
    reveal: flags.reveal,
    depth: flags.depth,
    opaque: flags.opaque,
    drop: flags.drop,
    labels: (flags.label ?? flags.labelAs) && ({ markers: flags.label, as: flags.labelAs } as Labels),
    leftovers: flags.removeLeftovers ? 'remove' : undefined,
    conventions: flags.convention,
    stripTags: flags.stripTag,
    mark: flags.deprecated === false ? [{ when: { deprecated: true } }] : undefined,
    version: flags.apiVersion,
    audiences: flags.audience,
    features: flags.feature,
    markers: flags.markers === false ? false : undefined,
    viewer: Object.keys(viewer).length > 0 ? viewer : undefined,
  };
}
