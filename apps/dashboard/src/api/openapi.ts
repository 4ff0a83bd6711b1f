import { z } from 'zod';
import { route, type Route } from './route.js';
import { problemSchema } from '../api-schemas.js';

function jsonSchemaOf(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  return { ...z.toJSONSchema(schema, { io }), $schema: undefined };
}

function contentOf(schema: z.ZodType, io: 'input' | 'output'): object {
  return { 'application/json': { schema: jsonSchemaOf(schema, io) } };
}

function parametersOf(schema: z.ZodObject | undefined, place: 'path' | 'query'): object[] {
  const { properties = {}, required = [] } = schema ? jsonSchemaOf(schema, 'input') : {};
  return Object.entries(properties).map(([name, property]) => ({
    name,
    in: place,
    required: required.includes(name),
    schema: property,
  }));
}

function operationOf(one: Route): object {
  const { summary, access, params, query, body, takesBytes, givesBytes, answer } = one;
  const files = givesBytes && Object.fromEntries(givesBytes.map((type) => [type, {}]));
  const content = takesBytes
    ? { 'application/octet-stream': {} }
    : body && contentOf(body, 'input');
  return {
    summary,
    description: access === 'public' ? 'Open to anyone.' : `Needs the permission ${access}.`,
    security: access === 'public' ? [] : [{ token: [] }],
    parameters: [...parametersOf(params, 'path'), ...parametersOf(query, 'query')],
    requestBody: content && { required: true, content },
    responses: {
      200: { description: 'Done.', content: files ?? contentOf(answer, 'output') },
      default: { $ref: '#/components/responses/problem' },
    },
  };
}

function documentOf(routes: Route[], version: string): Record<string, unknown> {
  const paths: Record<string, Record<string, object>> = {};
  for (const one of routes) {
    (paths[one.path.replace(/:(\w+)/g, '{$1}')] ??= {})[one.method.toLowerCase()] =
      operationOf(one);
  }
  const problem = {
    description: 'Refused or failed.',
    content: contentOf(problemSchema, 'output'),
  };
  return {
    openapi: '3.1.0',
    info: { title: 'csvmill', version },
    paths,
    components: {
      responses: { problem },
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}

/** The given routes, and one more that describes them all. */
export function withOpenApi(routes: Route[], version: string): Route[] {
  const all: Route[] = [
    ...routes,
    route({
      method: 'GET',
      path: '/api/openapi.json',
      summary: 'This document',
      access: 'read-status',
      worksWithoutRedis: true,
      answer: z.looseObject({}),
      handle: () => documentOf(all, version),
    }),
  ];
  return all;
}
