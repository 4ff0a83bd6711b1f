import type { CorrectableSettings } from '@csvmill/settings';
import { useEffect, useState } from 'preact/hooks';
import type { PreviewView } from '../../src/api/correction-schemas.js';
import { fetchLive, type Live, type ServerError } from '../server.js';

/** Longer than the pause between two keystrokes. */
const TYPING_MS = 250;

function load(body: string, signal: AbortSignal): Promise<Live<PreviewView>> {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body, signal };
  return fetchLive('/api/corrections/preview', init);
}

/** The last preview stays until the next has come, so that the page does not jump. */
export function usePreview(
  file: string,
  settings: CorrectableSettings,
): { data?: PreviewView; error?: ServerError; isLoading: boolean } {
  const body = JSON.stringify({ file, settings });
  const [shown, setShown] = useState<Live<PreviewView> & { body?: string }>({});
  useEffect(() => {
    const stale = new AbortController();
    const show = async (): Promise<void> => {
      const answer = await load(body, stale.signal);
      if (!stale.signal.aborted) setShown(({ data }) => ({ data, ...answer, body }));
    };
    const timer = setTimeout(() => void show(), TYPING_MS);
    return () => {
      clearTimeout(timer);
      stale.abort();
    };
  }, [body]);
  return { data: shown.data, error: shown.error, isLoading: shown.body !== body };
}
