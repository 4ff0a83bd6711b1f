import { hostname } from 'node:os';
import { readMembers, readRefusal } from '@csvmill/queue';
import { DEFAULT_PORT, type Settings } from '@csvmill/settings';
import { dashboardUrl, faultOfDashboard } from './dashboard-address.js';
import { withService } from './with-service.js';

/** Throws unless the role runs on this host and can write to Redis. */
export async function checkHealth(settings: Settings, role: string): Promise<void> {
  if (role === 'dashboard') {
    const url = dashboardUrl(settings.host, settings.port ?? DEFAULT_PORT);
    const fault = await faultOfDashboard(url);
    if (fault) throw new Error(fault);
  } else {
    const [refusal, members] = await withService(settings, ({ client }) =>
      Promise.all([readRefusal(client), readMembers(client)]),
    );
    if (refusal) throw new Error(refusal);
    const isHere = members.some((member) => member.role === role && member.host === hostname());
    if (!isHere) throw new Error(`No ${role} on this host has reported to Redis lately.`);
  }
  console.log(`The ${role} is alive.`);
}
