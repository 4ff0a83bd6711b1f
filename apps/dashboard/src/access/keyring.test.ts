import { createHmac } from 'node:crypto';
import { checkSettings, loadSettings } from '@csvmill/settings';
import { expect, it } from 'vitest';
import { Keyring, SESSION_SECONDS } from './keyring.js';

const SECRET = 'a-secret:with-a-colon';
const keyringOf = (...tokens: string[]) => new Keyring(checkSettings({ tokens }));

it('knows a secret only when it is whole', () => {
  const keyring = keyringOf(`viewer:${SECRET}`);
  expect(keyring.bySecret(SECRET)?.role).toBe('viewer');
  for (const wrong of ['', SECRET.slice(0, -1), `${SECRET}x`, SECRET.toUpperCase()]) {
    expect(keyring.bySecret(wrong)).toBeUndefined();
  }
  expect(keyring.anonymous).toBeUndefined();
});

it('honours a session after a restart, until it expires or its token is withdrawn', () => {
  const session = keyringOf(`viewer:${SECRET}`).openSession(SECRET, 0) ?? '';
  const restarted = keyringOf(`viewer:${SECRET}`);
  expect(session).not.toContain(SECRET);
  expect(restarted.bySession(session, 1)?.role).toBe('viewer');
  expect(restarted.bySession(session, SESSION_SECONDS * 1000)).toBeUndefined();
  expect(restarted.bySession(`9${session}`, 1)).toBeUndefined();
  expect(keyringOf('viewer:another-long-secret').bySession(session, 1)).toBeUndefined();
});

it('gives each sign-in a session of its own, and honours one without an id', () => {
  const keyring = keyringOf(`viewer:${SECRET}`);
  expect(keyring.openSession(SECRET, 0)).not.toBe(keyring.openSession(SECRET, 0));
  const signature = createHmac('sha256', SECRET).update('csvmill session until 9');
  expect(keyring.bySession(`9.${signature.digest('base64url')}`, 1)?.role).toBe('viewer');
});

it('takes further roles from a variable', () => {
  const environment = {
    CSVMILL_ROLES: 'feeder=upload+read-status',
    CSVMILL_TOKENS: `feeder:${SECRET}`,
  };
  const keyring = new Keyring(loadSettings({ environment }));
  expect(keyring.bySecret(SECRET)?.permissions).toEqual(['upload', 'read-status']);
});

it.each([
  [['hunter2-hunter2-hunter2'], /ROLE:SECRET/],
  [['viewer:hunter2'], /16 or more/],
  [['hunter2:0123456789abcdef'], /known role/],
  [['viewer:hunter2-hunter2-hunter2', 'operator:hunter2-hunter2-hunter2'], /same secret/],
])('refuses the tokens %j without quoting them', (tokens, reason) => {
  expect(() => keyringOf(...tokens)).toThrow(reason);
  expect(() => keyringOf(...tokens)).not.toThrow(/hunter2/);
});
