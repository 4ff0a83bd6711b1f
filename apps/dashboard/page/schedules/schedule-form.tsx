import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useShared } from '../context.js';
import { Dialog } from '../dialog.js';
import { FromSelect } from '../files/from-select.js';
import { send } from '../server.js';

/** The form's fields are named as in the API; the server does all the checking. */
function scheduleOf(form: HTMLFormElement): object {
  const filled = [...new FormData(form)].filter(([, value]) => value !== '');
  const { files, failed, outdated, start, ...rest } = Object.fromEntries(filled);
  return {
    ...rest,
    files: files ? [files] : [],
    failed: Boolean(failed),
    outdated: Boolean(outdated),
    start: start && new Date(start as string).toISOString(),
  };
}

function Timing(): JSX.Element {
  const [cron, setCron] = useState(false);
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  return (
    <>
      <label>
        Runs
        <select onChange={({ currentTarget }) => setCron(currentTarget.value === 'cron')}>
          <option value="every">at an interval</option>
          <option value="cron">at times of the calendar</option>
        </select>
      </label>
      {cron ? (
        <>
          <label key="cron">
            Cron expression
            <input name="cron" placeholder="0 2 * * *" required />
            <small>Minute, hour, day, month, weekday.</small>
          </label>
          <label>
            Time zone <input name="timezone" defaultValue={zone} />
          </label>
        </>
      ) : (
        <label key="every">
          Every
          <input name="every" placeholder="15m" required />
          <small>Such as 30s, 15m, 1h30m or 7d.</small>
        </label>
      )}
    </>
  );
}

export function ScheduleForm({ onClose }: { onClose: () => void }): JSX.Element {
  const { report } = useShared();
  const [problem, setProblem] = useState('');

  async function add(form: HTMLFormElement): Promise<void> {
    await send('POST', '/api/schedules', scheduleOf(form));
    report(Promise.resolve('The schedule is added.'));
    form.closest('dialog')?.close();
  }

  return (
    <Dialog title="New schedule" onClose={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          add(event.currentTarget).catch((error: Error) => setProblem(error.message));
        }}
      >
        <label>
          Name <input name="name" placeholder="nightly" required autofocus />
        </label>
        <Timing />
        <label>
          Files
          <input name="files" placeholder="all" />
          <small>A pattern as in .gitignore, such as sensors/*.csv</small>
        </label>
        <label class="check">
          <input type="checkbox" name="failed" /> Only failed files
        </label>
        <label class="check">
          <input type="checkbox" name="outdated" /> Only outdated results
        </label>
        <label>
          Analyse <FromSelect />
        </label>
        <label>
          Not before <input name="start" type="datetime-local" />
        </label>
        <label>
          Longest duration
          <input name="maxDuration" placeholder="no limit" />
          <small>Files not begun by then are left for the next run.</small>
        </label>
        {problem && (
          <p class="banner bad" role="alert">
            {problem}
          </p>
        )}
        <button class="primary">Save schedule</button>
      </form>
    </Dialog>
  );
}
