import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { ScaledObject, TriggerAuthentication } from '@kubernetes-models/keda/keda.sh/v1alpha1';
import { Deployment } from 'kubernetes-models/apps/v1';
import { Service } from 'kubernetes-models/v1';
import { expect, it } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { openDashboard } from '../support/dashboard.js';
import { reservePort } from '../support/ports.js';
import { testService } from '../support/service-test.js';
import { until } from '../support/service.js';
import { weatherTable } from '../support/tables.js';

const MODELS = { Deployment, Service, ScaledObject, TriggerAuthentication };
const read = (name: string) => readFileSync(`deploy/kubernetes/${name}`, 'utf8');
const resources = parse(read('kustomization.yaml')).resources.flatMap((name: string) =>
  parseAllDocuments(read(name)).map((document) => document.toJS()),
);
const find = (kind: string, name: string) =>
  resources.find((each) => each.kind === kind && each.metadata.name === `csvmill-${name}`);
const settings = Object.fromEntries(
  [...read('settings.env').matchAll(/^(\w+)=(.*)$/gm)].map((match) => match.slice(1)),
);
/** Folders and loopback stand in for the bucket and the pod's address. */
const environment = {
  ...settings,
  CSVMILL_INBOX: 'inbox',
  CSVMILL_OUT: 'results',
  CSVMILL_HOST: '127.0.0.1',
};

const statusAt = (port: number, path: string) =>
  new Promise((done) =>
    get({ host: '127.0.0.1', port, path, agent: false }, (answer) =>
      done(answer.resume().statusCode),
    ).on('error', () => done(0)),
  );

it('follows the schemas of Kubernetes and KEDA', () => {
  expect(new Set(resources.map(({ kind }) => kind))).toEqual(new Set(Object.keys(MODELS)));
  for (const resource of resources) {
    expect(resource.apiVersion).toBe(MODELS[resource.kind].apiVersion);
    new MODELS[resource.kind](resource).validate();
  }
  const { spec } = find('Deployment', 'worker');
  expect(() => new Deployment({ spec: { ...spec, replicas: 'two' } }).validate()).toThrow(
    'replicas',
  );
});

it('gives a worker more time to stop than it gives its jobs', () => {
  const { terminationGracePeriodSeconds } = find('Deployment', 'worker').spec.template.spec;
  expect(terminationGracePeriodSeconds).toBeGreaterThan(Number(settings.CSVMILL_GRACE_SECONDS));
});

it.each([
  ['watcher', 'watch'],
  ['worker', 'work'],
  ['dashboard', 'dashboard'],
])(
  'has a %s that answers its probes, also while Redis is away, and stops on SIGTERM',
  async (name, command) => {
    const [{ args, ports, livenessProbe, readinessProbe }] = find('Deployment', name).spec.template
      .spec.containers;
    expect(args).toEqual([
      command,
      '--probe-port',
      `${ports.find((each) => each.name === 'probes').containerPort}`,
    ]);
    const [service, port] = [await testService(environment), await reservePort()];
    const role = service[command](['--probe-port', `${port}`], {
      CSVMILL_TOKENS: 'operator:0123456789abcdef',
    });
    await until(async () => (await statusAt(port, readinessProbe.httpGet.path)) === 200);
    await service.redis.stop();
    expect(await statusAt(port, livenessProbe.httpGet.path)).toBe(200);
    expect(await role.stop('SIGTERM')).toBe(0);
  },
);

it('scales on a figure that the dashboard gives to the role of the scaler', async () => {
  const [{ metadata }] = find('ScaledObject', 'worker').spec.triggers;
  const { host, pathname } = new URL(metadata.url);
  const service = await testService({ ...environment, CSVMILL_REST_SECONDS: '0.2' });
  const token = '0123456789abcdef';
  const dashboard = await openDashboard(service, { CSVMILL_TOKENS: `scaler:${token}` });
  for (const file of ['a.csv', 'b.csv']) service.drop(file, weatherTable(1));
  service.watch();
  await until(async () => {
    const { text } = await dashboard.call('GET', pathname, { token, headers: { host } });
    return text.includes(`\n${metadata.valueLocation} 2\n`);
  });
  expect((await dashboard.call('GET', '/api/files', { token, headers: { host } })).status).toBe(
    403,
  );
});
