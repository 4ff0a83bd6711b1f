import { request, type IncomingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { until, type Service } from './service.js';

interface Call {
  token?: string;
  headers?: Record<string, string>;
  json?: object;
  body?: string | Readable;
}

interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
  json: () => ReturnType<typeof JSON.parse>;
}

export type Dashboard = Awaited<ReturnType<typeof openDashboard>>;

/** A dashboard process on a free loopback port. It ends with its service. */
export async function openDashboard(service: Service, environment: object = {}) {
  const role = service.dashboard([], environment);
  const [url, port] = await until(() => /http:\/\/127\.0\.0\.1:(\d+)/.exec(role.log));

  /** Not `fetch`, which would tidy the path and set the Host header itself. */
  function call(method: string, path: string, { token, json, body, ...rest }: Call = {}) {
    const headers = {
      ...(token && { authorization: `Bearer ${token}` }),
      ...(json && { 'content-type': 'application/json' }),
      ...rest.headers,
    };
    return new Promise<Answer>((done, fail) => {
      const options = { host: '127.0.0.1', port, method, path, headers, agent: false };
      const sending = request(options, async (response) => {
        const content = await text(response);
        const { statusCode: status = 0, headers } = response;
        done({ status, headers, text: content, json: () => JSON.parse(content) });
      }).on('error', fail);
      if (body instanceof Readable) body.on('error', () => sending.destroy()).pipe(sending);
      else sending.end(json ? JSON.stringify(json) : body);
    });
  }
  return { url, role, call, get: async (path: string) => (await call('GET', path)).json() };
}
