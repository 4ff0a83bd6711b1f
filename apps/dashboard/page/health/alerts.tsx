// Says in plain words why nothing moves, and what to do about it.
import type { JSX } from 'preact';
import type { Overview } from '../../src/api-schemas.js';
import type { ServerError } from '../server.js';

type Alert = [tone: 'bad' | 'warn', headline: string, advice: string, command?: string];

function alertsOf({ workers, watchers, stages, paused, redisRefusal }: Overview): Alert[] {
  // Watchers and workers cannot report either, so they would be taken for dead.
  if (redisRefusal) return [['bad', 'Work has stopped.', redisRefusal]];
  const alerts: Alert[] = [];
  const unserved = stages.filter((stage) => stage.workers === 0).map(({ stage }) => stage);
  if (workers.length === 0) {
    alerts.push([
      'bad',
      'No worker is running.',
      'Files wait until you start one:',
      'csvmill work',
    ]);
  } else if (unserved.length > 0) {
    const advice = 'No file can finish until you start one:';
    const command = `csvmill work --stages ${unserved.join()}`;
    alerts.push(['bad', `No worker runs ${unserved.join(', ')}.`, advice, command]);
  }
  if (watchers.length === 0) {
    const advice = 'New files go unnoticed until you start one:';
    alerts.push(['bad', 'No watcher is running.', advice, 'csvmill watch']);
  }
  if (paused) alerts.push(['warn', 'The queues are paused.', 'No job starts until they resume.']);
  return alerts;
}

function alertOf({ code, message }: ServerError): Alert {
  if (code !== 'redis-down') return ['bad', message, ''];
  const advice = 'Dropped files are safe in the inbox, and work goes on when Redis is back.';
  return ['bad', 'Redis is down.', advice];
}

export function Alerts(props: { overview?: Overview; error?: ServerError }): JSX.Element {
  const { overview, error } = props;
  const alerts = error ? [alertOf(error)] : overview ? alertsOf(overview) : [];
  return (
    <div class="alerts" role="alert">
      {alerts.map(([tone, headline, advice, command]) => (
        <p key={headline} class={`banner ${tone}`}>
          <strong>{headline}</strong> {advice} {command && <code>{command}</code>}
        </p>
      ))}
    </div>
  );
}
