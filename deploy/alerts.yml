# Example alert rules for Prometheus. They expect the dashboard to be scraped as the job "csvmill".
# While the dashboard or Redis is down the other series are absent, and only those two alerts begin.
groups:
  - name: csvmill
    rules:
      - alert: CsvmillDashboardDown
        expr: up{job="csvmill"} == 0 or absent(up{job="csvmill"})
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: The dashboard does not answer or is not scraped, so no other csvmill alert can fire.

      - alert: CsvmillRedisDown
        expr: csvmill_redis_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Redis is unreachable. Files stay in the inbox until it is back.

      - alert: CsvmillRedisRefusesWrites
        expr: csvmill_redis_writable == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Redis refuses writes, so work has stopped. "csvmill status" says why.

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
        # The second line catches a change during a gap in scraping, of up to a day.
        expr: >
          increase(csvmill_drifted_total[15m]) > 0
          or (csvmill_drifted_total > 0) != last_over_time(csvmill_drifted_total[1d] offset 15m)
        labels: { severity: info }
        annotations:
          summary: A delivery differs from the one before it. The dashboard names the columns.

      - alert: CsvmillFilesFailing
        # A code has no series before its first failure, and none during a gap in scraping. To tell
        # the two apart, csvmill_drifted_total stands for a scrape that read the counters.
        # The four cases: the count rose; it changed during a gap of up to a day; the code is there
        # now and was missing from a recent scrape; the code first appeared during a gap.
        expr: >
          (
            increase(csvmill_failures_total[15m]) > 0
            or csvmill_failures_total != last_over_time(csvmill_failures_total[1d] offset 15m)
            or (
              csvmill_failures_total
              and count_over_time(csvmill_failures_total[15m])
                < ignoring (code) group_left count_over_time(csvmill_drifted_total[15m])
            )
            or (
              csvmill_failures_total
              unless last_over_time(csvmill_failures_total[1d] offset 15m)
              and ignoring (code) last_over_time(csvmill_drifted_total[1d] offset 15m)
            )
          )
          unless csvmill_failures_total{code="cancelled"}
        labels: { severity: warning }
        annotations:
          summary: Files failed with {{ $labels.code }}. The dashboard shows cause and remedy.

      # The second half of each feed rule keeps a firing alert as it is while no scrape reads the
      # feeds. Otherwise each gap would resolve the alert, and raise it again when the gap ends.
      - alert: CsvmillFeedLate
        expr: >
          max by (feed) (csvmill_feed_open_alerts{kind="late"}) > 0
          or (max by (feed) (ALERTS{alertname="CsvmillFeedLate"}) unless on () csvmill_feeds)
        labels: { severity: warning }
        annotations:
          summary: A delivery of {{ $labels.feed }} is late.

      - alert: CsvmillFeedUnusual
        # A feed whose alerts have all been acknowledged is "ok".
        expr: >
          (
            max by (feed, kind) (csvmill_feed_open_alerts{kind!="late"}) > 0
            unless on (feed) csvmill_feed_state{state="ok"} == 1
          )
          or (max by (feed, kind) (ALERTS{alertname="CsvmillFeedUnusual"}) unless on () csvmill_feeds)
        labels: { severity: warning }
        annotations:
          summary: A delivery of {{ $labels.feed }} is unusual ({{ $labels.kind }}). The feed's page says how.

      - alert: CsvmillUnlabelledFeedsInTrouble
        expr: >
          max(csvmill_unlabelled_feeds{state!="ok"}) > 0
          or (max(ALERTS{alertname="CsvmillUnlabelledFeedsInTrouble"}) unless on () csvmill_feeds)
        labels: { severity: warning }
        annotations:
          summary: More feeds are in trouble than have series of their own. The dashboard lists them all.

      - alert: CsvmillDatabaseBehind
        # Longer than a server's restart, or the first load of a large dataset.
        expr: >
          max(csvmill_database_lag_seconds) > 900
          or (max(ALERTS{alertname="CsvmillDatabaseBehind"}) unless on () csvmill_feeds)
        labels: { severity: warning }
        annotations:
          summary: A table in PostgreSQL is over 15 minutes behind its dataset. "csvmill feeds" says why.
