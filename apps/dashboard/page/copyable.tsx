import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { useShared } from './context.js';

/** Browsers offer `navigator.clipboard` only over HTTPS and on this machine. */
async function copy(element: HTMLElement): Promise<string> {
  try {
    await navigator.clipboard.writeText(element.textContent);
    return 'Copied.';
  } catch {
    getSelection()?.selectAllChildren(element);
    return document.execCommand('copy') ? 'Copied.' : 'The text is selected. Copy it yourself.';
  }
}

/** Text with a button that copies it. `name` says what it is, as in "the query". */
export function Copyable({ name, text }: { name: string; text: string }): JSX.Element {
  const { report } = useShared();
  const code = useRef<HTMLElement>(null);
  return (
    <div class="copyable">
      <code ref={code}>{text}</code>
      <button
        aria-label={`Copy ${name}`}
        onClick={() => code.current && report(copy(code.current))}
      >
        Copy
      </button>
    </div>
  );
}
