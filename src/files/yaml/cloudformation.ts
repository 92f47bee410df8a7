// CloudFormation's tags, which API Gateway's descriptions are full of. `!Sub x` is read as its long form,
// `{ "Fn::Sub": "x" }`, with a note by which it is written short again.
import * as yaml from 'js-yaml';
import { isObject, type JsonObject } from '../../openapi/json.js';
import { noteOn, setNote } from '../../openapi/notes.js';

const FUNCTIONS =
  'And Base64 Cidr Condition Equals FindInMap GetAtt GetAZs If ImportValue Join Length Not Or Ref Select Split Sub ToJsonString Transform'.split(
    ' ',
  );

function longForm(name: string, argument: unknown): JsonObject {
  // JSON knows `Fn::GetAtt` only with a list.
  const dot = name === 'GetAtt' && typeof argument === 'string' ? argument.indexOf('.') : -1;
  const value = dot < 0 ? argument : [(argument as string).slice(0, dot), (argument as string).slice(dot + 1)];
  return setNote({ [name === 'Ref' || name === 'Condition' ? name : `Fn::${name}`]: value }, 'tag', `!${name}`);
}

export const READ_TAGS = FUNCTIONS.flatMap((name) => [
  yaml.defineScalarTag(`!${name}`, { resolve: (text) => longForm(name, text), identify: () => false }),
  yaml.defineSequenceTag<unknown[], JsonObject>(`!${name}`, {
    create: () => [],
    addItem: (list, item) => void list.push(item),
    finalize: (list) => longForm(name, list),
    identify: () => false,
  }),
  yaml.defineMappingTag<JsonObject>(`!${name}`, {
    ...yaml.mapTag,
    finalize: (map) => longForm(name, map),
    identify: () => false,
  }),
]);

const argumentOf = (value: JsonObject): unknown => Object.values(value)[0];

export function hasShortForm(value: unknown): value is JsonObject {
  if (!isObject(value) || !noteOn(value, 'tag') || Object.keys(value).length !== 1) return false;
  const argument = argumentOf(value);
  // A node takes one tag only.
  return typeof argument === 'string' || Array.isArray(argument) || (isObject(argument) && !hasShortForm(argument));
}

function writing(
  fits: (argument: unknown) => boolean,
): Pick<yaml.ScalarTagDefinition, 'matchByTagPrefix' | 'identify' | 'representTagName'> {
  return {
    matchByTagPrefix: true,
    identify: (value) => hasShortForm(value) && fits(argumentOf(value)),
    representTagName: (value: JsonObject) => noteOn(value, 'tag')!,
  };
}

export const WRITE_TAGS = [
  yaml.defineScalarTag('!', {
    ...writing((one) => typeof one === 'string'),
    resolve: (text) => text,
    represent: (value) => argumentOf(value) as string,
  }),
  yaml.defineSequenceTag<unknown[]>('!', {
    ...yaml.seqTag,
    ...writing(Array.isArray),
    represent: (value) => argumentOf(value) as unknown[],
  }),
  yaml.defineMappingTag<JsonObject>('!', {
    ...yaml.mapTag,
    ...writing(isObject),
    represent: (value) => new Map(Object.entries(argumentOf(value) as JsonObject)),
  }),
];
