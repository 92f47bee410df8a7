// Descriptions as the real generators write them. Whatever is called "secret" is marked, and must not show.
import 'reflect-metadata';
import {
  extendZodWithOpenApi,
  OpenApiGeneratorV3,
  OpenApiGeneratorV31,
  OpenAPIRegistry,
} from '@asteasolutions/zod-to-openapi';
import fastifySwagger from '@fastify/swagger';
import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  ApiExtension,
  ApiExtraModels,
  ApiOkResponse,
  ApiProperty,
  ApiSchema,
  DocumentBuilder,
  getSchemaPath,
  SwaggerModule,
} from '@nestjs/swagger';
import Fastify from 'fastify';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { ids, sift } from '../support/checks.js';
import { HIDDEN, object, text } from '../support/documents.js';

async function published(generated) {
  const input = JSON.parse(JSON.stringify(generated));
  const { document, warnings } = await sift(input);
  expect([
    /secret/i.test(JSON.stringify(input)),
    JSON.stringify(document).match(/.{0,40}secret.{0,40}/i),
    warnings,
  ]).toEqual([true, null, []]);
  return document;
}

test.each([
  ['3.0.3', OpenApiGeneratorV3],
  ['3.1.0', OpenApiGeneratorV31],
])('zod-to-openapi, for %s', async (openapi, Generator) => {
  extendZodWithOpenApi(z);
  const Money = z.object({ amount: z.number() }).openapi('Money');
  const Code = z.string().openapi('Code');
  const [A, B] = ['SecretA', 'SecretB'].map((name) => z.object({ [name]: z.number() }).openapi(name, HIDDEN));
  const Card = z.object({ type: z.literal('card'), pan: z.string() }).openapi('Card');
  const Coin = z.object({ type: z.literal('secretCoin'), wallet: z.string() }).openapi('SecretCoin', HIDDEN);
  const Product = z.object({
    price: Money,
    code: Code,
    payment: z.discriminatedUnion('type', [Card, Coin]),
    secretCost: Money.openapi(HIDDEN),
    secretMargin: Money.optional().openapi({ description: 'Net', 'x-roles': ['admin'] }),
    secretFloor: Money.nullable().openapi(HIDDEN),
    secretCode: Code.max(5).openapi(HIDDEN),
    secretRisk: z.union([A, B]).nullable(),
    secretLog: z.array(A).nullable(),
    secretOne: A.nullable(),
  });
  const registry = new OpenAPIRegistry();
  const content = { 'application/json': { schema: Product.openapi('Product') } };
  registry.registerPath({ method: 'get', path: '/product', responses: { 200: { description: 'OK', content } } });
  const { schemas } = (
    await published(
      new Generator(registry.definitions).generateDocument({ openapi, info: { title: 'Shop', version: '1' } }),
    )
  ).components;
  expect(Object.keys(schemas).sort()).toEqual(['Card', 'Code', 'Money', 'Product']);
  expect(schemas.Product.required).toEqual(['price', 'code', 'payment']);
});

test('@nestjs/swagger, with a shared envelope', async () => {
  const model = (name, properties) => {
    const Model = Reflect.decorate([ApiSchema({ name })], { [name]: class {} }[name]);
    for (const [key, options] of Object.entries(properties)) ApiProperty(options)(Model.prototype, key);
    return Model;
  };
  const Envelope = model('Envelope', { code: { type: Number }, data: { type: Object } });
  const Address = model('Address', { city: { type: String } });
  const User = model('User', { home: { type: Address }, secretOffice: { type: Address, 'x-roles': ['admin'] } });
  const Audit = model('SecretAudit', { ip: { type: String } });
  class Api {
    users() {}
    audit() {}
    secretPurge() {}
  }
  const route = (name, Payload, ...decorators) => {
    const schema = {
      allOf: [{ $ref: getSchemaPath(Envelope) }, { properties: { data: { $ref: getSchemaPath(Payload) } } }],
    };
    const all = [Get(name), ApiOkResponse({ schema }), ...decorators];
    Reflect.decorate(all, Api.prototype, name, Object.getOwnPropertyDescriptor(Api.prototype, name));
  };
  route('users', User);
  route('audit', Audit);
  route('secretPurge', User, ApiExtension('x-roles', ['admin']));
  Reflect.decorate([Controller(), ApiExtraModels(Envelope, User, Audit)], Api);
  const app = await NestFactory.create(Reflect.decorate([Module({ controllers: [Api] })], class App {}), {
    logger: false,
  });
  const generated = SwaggerModule.createDocument(app, new DocumentBuilder().build());
  await app.close();
  generated.components.schemas.SecretAudit['x-internal'] = true;

  const document = await published(generated);
  expect(ids(document)).toEqual(['Api_users', 'Api_audit']);
  const keys = Object.entries(document.components.schemas).map(([name, { properties }]) => [
    name,
    Object.keys(properties),
  ]);
  expect(Object.fromEntries(keys)).toEqual({ Envelope: ['code', 'data'], Address: ['city'], User: ['home'] });
});

test.each([{ openapi: {} }, { swagger: {} }])('@fastify/swagger, with %j', async (options) => {
  const app = Fastify({ ajv: { customOptions: { strict: false } } });
  await app.register(fastifySwagger, options);
  app.addSchema(object({ ip: text }, { $id: 'SecretAudit', ...HIDDEN }));
  app.addSchema(
    object(
      { name: text, secretHash: { ...text, ...HIDDEN }, secretLog: { type: 'array', items: { $ref: 'SecretAudit#' } } },
      { $id: 'User' },
    ),
  );
  const querystring = object({ page: text, secretDebug: { ...text, ...HIDDEN } });
  app.get('/users', { schema: { querystring, response: { 200: { $ref: 'User#' } } } }, () => ({}));
  app.get('/secret/*', { schema: { 'x-roles': ['admin'] } }, () => ({}));
  await app.ready();
  const document = await published(app.swagger());
  expect(document.paths['/users'].get.parameters.map(({ name }) => name)).toEqual(['page']);
  expect(Object.values(document.definitions ?? document.components.schemas)).toMatchObject([
    { properties: { name: text } },
  ]);
});
