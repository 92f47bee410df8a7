// Compiled, never run: documents typed by other libraries pass without a cast, and come back as the same type.
import swagger from '@fastify/swagger';
import type { OpenAPIObject } from '@nestjs/swagger';
import Fastify from 'fastify';
import { createServer } from 'node:http';
import { copyDocument, explain, filter, split, why, type PartKind, type Rules } from 'openapi-sieve';
import { readConfig, readDocument } from 'openapi-sieve/files';
import { openProject } from 'openapi-sieve/project';
import { createDocsHandler, fastifyDocs, fastifyFeatureGuard, loopbackPass, toNodeHandler } from 'openapi-sieve/server';
import type { OpenAPIV2, OpenAPIV3, OpenAPIV3_1 } from 'openapi-types';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): { is<B>(proof: Same<A, B>): void };
declare const v2: OpenAPIV2.Document, v3: OpenAPIV3.Document, v31: OpenAPIV3_1.Document, nest: OpenAPIObject;

typeOf(filter(v3)).is<OpenAPIV3.Document>(true);
typeOf(explain(v2).document).is<OpenAPIV2.Document>(true);
typeOf(split(v31, { by: 'tag' })[0].document).is<OpenAPIV3_1.Document>(true);
typeOf(
  filter(nest, { where: ({ method, deprecated, tags }) => method === 'get' && !deprecated && tags.length > 0 }),
).is<OpenAPIObject>(true);
typeOf(await readDocument<OpenAPIV3.Document>('a')).is<OpenAPIV3.Document>(true);
// @ts-expect-error: an unknown rule
filter(v3, { exlude: [] });

const app = Fastify();
await app.register(swagger);
typeOf(filter(app.swagger())).is<ReturnType<typeof generated>>(true);
export const generated = () => app.swagger();
await app.register(fastifyDocs, {
  document: () => app.swagger(),
  prefix: '/api',
  authenticate: async () => ({ roles: ['a'] }),
});
await app.register(fastifyFeatureGuard, { document: v3, features: ['A'] });

const { rules, documents, split: by } = await readConfig('a');
createServer(toNodeHandler(createDocsHandler({ document: nest, rules, documents, split: by })));

interface User {
  roles: string[] | null;
  partners: string[];
}
declare const userOf: (request: Request) => Promise<User | null>;
createDocsHandler({
  document: v3,
  authenticate: userOf,
  rulesFor: (user) => ({ audiences: user?.partners, internal: !user?.scopes }),
});
// @ts-expect-error: the fields of a typed user are checked
createDocsHandler({ document: v3, authenticate: userOf, rulesFor: (user) => ({ internal: user?.partners }) });
createDocsHandler({ document: v3, authenticate: (_, { account }: { account?: User }) => account });
createDocsHandler({
  document: v3,
  authenticate: [() => ({ roles: ['a'] }), () => ({ scopes: ['b'] }), loopbackPass()],
});

const read = await readDocument('a');
export const address: string | undefined = read.servers?.[0]?.url ?? read.host;
typeOf(copyDocument(v3, { numbers: 'plain' })).is<OpenAPIV3.Document>(true);
typeOf(why(read, 'Order')[0].kind).is<PartKind>(true);
// @ts-expect-error: a kind is one of a known few
explain(read).removed.filter(({ kind }) => kind === 'propperty');
// @ts-expect-error: also in a function of mark
filter(read, { mark: [(_, { kind }) => kind === 'propperty' && {}] });
filter(read, { where: ({ requestBody }) => !requestBody?.content?.['multipart/form-data'] && !requestBody?.required });

declare const maybe: string | undefined;
export const unset: Rules = { version: maybe, mark: [{ properties: 'a', within: maybe }], exclude: [{ tag: maybe }] };
// @ts-expect-error: an unknown kind of marker
filter(read, { labels: { markers: ['role'] } });

const project = await openProject({ documents: { a: { input: 'a.yaml', servers: [{ url: '/' }] } } });
typeOf(project.document<OpenAPIV3.Document>('a')).is<OpenAPIV3.Document>(true);
export const shown: string[] | undefined = (await project.checkLock()).changes.a?.shown;
