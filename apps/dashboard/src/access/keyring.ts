// Maps tokens and sessions to roles and permissions. A browser's session is its expiry time and a
// random id, signed with the token. So it survives a restart, works on every dashboard that has the
// token, and ends when the token is removed. One that is signed out is listed in `SignOuts`.
import { createHash, createHmac, randomUUID, timingSafeEqual } from 'node:crypto';
import { PERMISSIONS, UsageError, type Permission, type Settings } from '@csvmill/settings';

/** Trades how often people sign in against how long a stolen cookie works. */
export const SESSION_SECONDS = 30 * 24 * 3600;

export interface Identity {
  role: string;
  permissions: readonly Permission[];
}

const OPERATOR: Identity = { role: 'operator', permissions: PERMISSIONS };
const BUILT_IN_ROLES = {
  viewer: PERMISSIONS.filter((permission) => permission.startsWith('read-')),
  operator: PERMISSIONS,
};

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
/** Comparing digests takes the same time whatever the texts and their lengths. */
const isSame = (a: string, b: string): boolean => timingSafeEqual(digest(a), digest(b));

/** `claim` is `<expiry>.<id>`. The sessions of earlier versions have no id. */
function sessionOf(secret: string, claim: string): string {
  const signature = createHmac('sha256', secret).update(`csvmill session until ${claim}`);
  return `${claim}.${signature.digest('base64url')}`;
}

export class Keyring {
  private readonly keys: { secret: string; identity: Identity }[];

  constructor({ tokens, roles }: Pick<Settings, 'tokens' | 'roles'>) {
    const known = new Map<string, readonly Permission[]>(
      Object.entries({ ...BUILT_IN_ROLES, ...roles }),
    );
    this.keys = tokens.map((token, index) => {
      const colon = token.indexOf(':');
      const role = token.slice(0, colon);
      const permissions = known.get(role);
      if (!permissions) {
        // The role is not quoted: with the halves swapped it would be the secret.
        throw new UsageError(
          `Token ${index + 1} does not start with a known role: ${[...known.keys()].join(', ')}.`,
        );
      }
      return { secret: token.slice(colon + 1), identity: { role, permissions } };
    });
    if (new Set(this.keys.map(({ secret }) => secret)).size < tokens.length) {
      throw new UsageError('Two tokens have the same secret. Give each one a secret of its own.');
    }
  }

  /** Without tokens the dashboard is on loopback, and everyone there is an operator. */
  get anonymous(): Identity | undefined {
    return this.keys.length === 0 ? OPERATOR : undefined;
  }

  /** Tries every key, so that the time taken does not tell which one matched. */
  private find(matches: (secret: string) => boolean): Identity | undefined {
    return this.keys.filter(({ secret }) => matches(secret)).at(0)?.identity;
  }

  bySecret(given: string): Identity | undefined {
    return this.find((secret) => isSame(secret, given));
  }

  bySession(given: string, now = Date.now()): Identity | undefined {
    const expires = Number.parseInt(given, 10);
    if (!(expires > now)) return undefined;
    const claim = given.slice(0, given.lastIndexOf('.'));
    return this.find((secret) => isSame(sessionOf(secret, claim), given));
  }

  openSession(secret: string, now = Date.now()): string | undefined {
    const claim = `${now + SESSION_SECONDS * 1000}.${randomUUID()}`;
    return this.bySecret(secret) && sessionOf(secret, claim);
  }
}
