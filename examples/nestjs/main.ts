// NestJS with @nestjs/swagger. Start it with `npm run example:nestjs`. docs/frameworks.md tells of the traps.
import 'reflect-metadata';
import { Controller, Get, Module, Patch } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  ApiBody,
  ApiExtension,
  ApiOkResponse,
  ApiProperty,
  DocumentBuilder,
  PartialType,
  SwaggerModule,
  type ApiPropertyOptions,
} from '@nestjs/swagger';
import { basicAuth, createDocsHandler, createFeatureGuard, toNodeHandler } from 'openapi-sieve/server';

class User {
  @ApiProperty({ type: String })
  name!: string;

  // `@ApiExtension` does nothing on a property.
  @ApiProperty({ type: Number, 'x-roles': ['admin'] } as ApiPropertyOptions)
  riskScore!: number;
}

class UpdateUser extends PartialType(User) {}

@Controller()
class AppController {
  @Get('me')
  @ApiOkResponse({ type: User })
  me() {
    return { name: 'Guest' };
  }

  @Patch('users/:id')
  @ApiBody({ type: UpdateUser })
  @ApiExtension('x-roles', ['admin'])
  update() {}

  @Get('files/*path')
  @ApiExtension('x-feature-flags', ['Files'])
  file() {
    return 'A file';
  }
}

@Module({ controllers: [AppController] })
class AppModule {}

const app = await NestFactory.create(AppModule, { logger: false });
// No `SwaggerModule.setup`: it would serve the whole description.
const document = SwaggerModule.createDocument(app, new DocumentBuilder().setTitle('Users').addBasicAuth().build());
const features = () => ({ Files: process.env.FILES === 'on' });
const authenticate = basicAuth({ users: [{ username: 'admin', password: 'admin', viewer: { roles: ['admin'] } }] });
app.use(toNodeHandler(createDocsHandler({ document, features, authenticate })));
app.use(createFeatureGuard({ document, features }));

await app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
console.log(`Open ${await app.getUrl()}/docs/ and Authorize as admin, with the password admin.`);
