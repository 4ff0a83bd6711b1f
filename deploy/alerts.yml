# Example alert rules for Prometheus. They expect the dashboard to be scraped as the job "csvmill".
groups:
  - name: csvmill
    rules:
      - alert: CsvmillDashboardDown
        expr: up{job="csvmill"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: The dashboard does not answer, so no other csvmill alert can fire.

      - alert: CsvmillRedisDown
        expr: csvmill_redis_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Redis is unreachable. Files stay in the inbox until it is back.

      - alert: CsvmillNoWatcher
        expr: csvmill_watchers == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No watcher is alive, so new files go unnoticed.

      - alert: CsvmillStageWithoutWorker
        expr: csvmill_stage_workers == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No worker runs the {{ $labels.stage }} stage, so no file can finish.

      - alert: CsvmillFallingBehind
        expr: csvmill_oldest_waiting_seconds > 900
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: A file has waited more than 15 minutes. Add workers, or resume the queues.

      - alert: CsvmillDrift
        expr: increase(csvmill_drifted_total[15m]) > 0
        labels: { severity: info }
        annotations:
          summary: A delivery differs from the one before it. The dashboard names the columns.

      - alert: CsvmillFilesFailing
        # The second half catches a code's first failure, where increase() has nothing to compare.
        expr: >
          increase(csvmill_failures_total{code!="cancelled"}[15m]) > 0
          or (csvmill_failures_total{code!="cancelled"} unless csvmill_failures_total offset 15m)
        labels: { severity: warning }
        annotations:
          summary: Files failed with {{ $labels.code }}. The dashboard shows cause and remedy.
