// The page follows the system's light or dark mode until its reader chooses the other.
const KEY = 'csvmill-theme';

export function applyTheme(): void {
  document.documentElement.style.colorScheme = localStorage.getItem(KEY) ?? 'light dark';
}

export function switchTheme(): void {
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)').matches;
  if (localStorage.getItem(KEY)) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, systemIsDark ? 'light' : 'dark');
  applyTheme();
}
