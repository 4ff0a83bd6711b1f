// The filter, the page and the open file live in the URL, so that they can be reloaded and shared.
import { useEffect, useState } from 'preact/hooks';

export type View = Partial<Record<'state' | 'search' | 'page' | 'file', string>>;

const read = (): View => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/** Leaves out what is empty. */
export function queryOf(values: Partial<Record<string, string | number>>): string {
  const filled = Object.entries(values).filter(([, value]) => value);
  return String(new URLSearchParams(filled.map(([name, value]) => [name, String(value)])));
}

export function useView(): [View, (change: View) => void] {
  const [view, setView] = useState(read);
  useEffect(() => {
    const follow = (): void => setView(read());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  const change = (values: View): void => {
    history.replaceState(null, '', `#${queryOf({ ...read(), ...values })}`);
    setView(read());
  };
  return [view, change];
}
