import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { send } from './server.js';

export function SignIn(): JSX.Element {
  const [problem, setProblem] = useState('');

  async function signIn(form: HTMLFormElement): Promise<void> {
    await send('POST', '/api/session', {
      token: (new FormData(form).get('token') as string).trim(),
    });
    // A link to a report or to the jobs led here first. Only a path of this site is followed.
    const next = new URL(new URLSearchParams(location.search).get('next') ?? '/', location.href);
    if (next.origin === location.origin && next.pathname !== '/') location.assign(next);
  }

  return (
    <main class="sign-in">
      <form
        class="card"
        onSubmit={(event) => {
          event.preventDefault();
          signIn(event.currentTarget).catch((error: Error) => setProblem(error.message));
        }}
      >
        <h1>
          <img src="/assets/logo.svg" alt="" /> csvmill
        </h1>
        <label>
          Access token
          <input name="token" type="password" autocomplete="current-password" required autofocus />
          <small>The secret after the colon, from whoever runs this service.</small>
        </label>
        {problem && (
          <p class="banner bad" role="alert">
            {problem}
          </p>
        )}
        <button class="primary">Sign in</button>
      </form>
    </main>
  );
}
