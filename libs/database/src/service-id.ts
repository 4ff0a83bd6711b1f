import { randomUUID } from 'node:crypto';
import { readJson, SERVICE_FOLDER, type Storage } from '@csvmill/pipeline';

const KEY = `${SERVICE_FOLDER}/database.json`;

/** Tells these results' tables from another service's. It lies with the results, so it outlasts Redis and a move. */
export async function serviceIdOf(out: Storage): Promise<string> {
  if (!(await out.stat(KEY))) {
    const record = { format: 1, id: randomUUID() };
    await out.write(KEY, `${JSON.stringify(record)}\n`, { ifVersion: null });
  }
  const id = (await readJson<{ id: string }>(out, KEY))?.value?.id;
  if (!id) throw new Error(`${KEY} in ${out.location} is damaged. Restore it, or delete it.`);
  return id;
}
