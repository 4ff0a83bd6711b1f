# promtool test rules deploy/alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: a healthy service raises nothing
    interval: 1m
    input_series:
      - { series: 'up{job="csvmill"}', values: 1x40 }
      - { series: csvmill_redis_up, values: 1x40 }
      - { series: csvmill_watchers, values: 1x40 }
      - { series: 'csvmill_stage_workers{stage="clean"}', values: 2x40 }
      - { series: csvmill_oldest_waiting_seconds, values: 30x40 }
      - { series: csvmill_drifted_total, values: 2x40 }
      - { series: 'csvmill_failures_total{code="empty-file"}', values: 3x40 }
    promql_expr_test:
      - { expr: ALERTS, eval_time: 30m, exp_samples: [] }

  - name: each fault raises its alert
    interval: 1m
    input_series:
      - { series: 'up{job="csvmill"}', values: 0x40 }
      - { series: csvmill_redis_up, values: 0x40 }
      - { series: csvmill_redis_writable, values: 0x40 }
      - { series: csvmill_watchers, values: 0x40 }
      - { series: 'csvmill_stage_workers{stage="clean"}', values: 0x40 }
      - { series: csvmill_oldest_waiting_seconds, values: 0+60x40 }
      - { series: csvmill_drifted_total, values: 0+1x40 }
      - { series: 'csvmill_failures_total{code="empty-file"}', values: 0+1x40 }
      - { series: 'csvmill_failures_total{code="disk-full"}', values: _x25 1x15 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - { labels: '{alertname="CsvmillDashboardDown"}', value: 1 }
          - { labels: '{alertname="CsvmillRedisDown"}', value: 1 }
          - { labels: '{alertname="CsvmillRedisRefusesWrites"}', value: 1 }
          - { labels: '{alertname="CsvmillNoWatcher"}', value: 1 }
          - { labels: '{alertname="CsvmillStageWithoutWorker"}', value: 1 }
          - { labels: '{alertname="CsvmillFallingBehind"}', value: 1 }
          - { labels: '{alertname="CsvmillDrift"}', value: 1 }
          - { labels: '{alertname="CsvmillFilesFailing"}', value: 2 }

  - name: a short gap in scraping raises nothing
    interval: 1m
    input_series:
      - { series: 'up{job="csvmill"}', values: 1x120 }
      - { series: csvmill_drifted_total, values: 2x29 stale _x1 2x70 2x20 }
      - { series: 'csvmill_failures_total{code="empty-file"}', values: 3x29 stale _x1 3x70 3x20 }
    promql_expr_test:
      - expr: count by (alertname) (count_over_time(ALERTS{alertstate="firing"}[2h]))
        eval_time: 2h
        exp_samples: []

  - name: a long gap in scraping raises nothing
    interval: 1m
    input_series:
      - { series: 'up{job="csvmill"}', values: 1x120 }
      - { series: csvmill_redis_up, values: 1x29 stale _x30 1x70 }
      - { series: csvmill_watchers, values: 1x29 stale _x30 1x70 }
      - { series: 'csvmill_stage_workers{stage="clean"}', values: 1x29 stale _x30 1x70 }
      - { series: csvmill_oldest_waiting_seconds, values: 30x29 stale _x30 30x70 }
      - { series: csvmill_drifted_total, values: 2x29 stale _x30 2x70 }
      - { series: 'csvmill_failures_total{code="empty-file"}', values: 3x29 stale _x30 3x70 }
    promql_expr_test:
      - expr: count by (alertname) (count_over_time(ALERTS{alertstate="firing"}[2h]))
        eval_time: 2h
        exp_samples: []

  - name: old failures raise nothing when scraping begins
    interval: 1m
    input_series:
      - { series: 'up{job="csvmill"}', values: 1x120 }
      - { series: csvmill_drifted_total, values: _x30 2x90 }
      - { series: 'csvmill_failures_total{code="empty-file"}', values: _x30 3x90 }
    promql_expr_test:
      - expr: count by (alertname) (count_over_time(ALERTS{alertstate="firing"}[2h]))
        eval_time: 2h
        exp_samples: []

  - name: an emptied Redis raises nothing, nor does a cancelled file
    interval: 1m
    input_series:
      - { series: 'up{job="csvmill"}', values: 1x120 }
      - { series: csvmill_drifted_total, values: 2x29 0x90 }
      - { series: 'csvmill_failures_total{code="empty-file"}', values: 3x29 stale }
      - { series: 'csvmill_failures_total{code="cancelled"}', values: _x40 1+1x80 }
    promql_expr_test:
      - expr: count by (alertname) (count_over_time(ALERTS{alertstate="firing"}[2h]))
        eval_time: 2h
        exp_samples: []

  - name: a fault of one scrape raises nothing
    interval: 1m
    input_series:
      - { series: 'up{job="csvmill"}', values: 1x29 0 1x90 }
      - { series: csvmill_redis_up, values: 1x29 0 1x90 }
      - { series: csvmill_watchers, values: 1x29 0 stale _x9 1x80 }
      - { series: 'csvmill_stage_workers{stage="clean"}', values: 1x29 0 stale _x9 1x80 }
      - { series: csvmill_oldest_waiting_seconds, values: 0x29 1000 stale _x9 0x80 }
    promql_expr_test:
      - expr: count by (alertname) (count_over_time(ALERTS{alertstate="firing"}[2h]))
        eval_time: 2h
        exp_samples: []

  - name: what happened during a gap is raised after it, for 15 minutes
    interval: 1m
    input_series:
      - { series: 'up{job="csvmill"}', values: 1x120 }
      - { series: csvmill_drifted_total, values: 2x29 stale _x30 3x70 }
      - { series: 'csvmill_failures_total{code="empty-file"}', values: 3x29 stale _x30 4x70 }
      - { series: 'csvmill_failures_total{code="disk-full"}', values: _x61 1x70 }
      - { series: 'csvmill_failures_total{code="unchanged"}', values: 3x29 stale _x30 3x70 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 62m
        exp_samples:
          - { labels: '{alertname="CsvmillDrift"}', value: 1 }
          - { labels: '{alertname="CsvmillFilesFailing"}', value: 2 }
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 74m
        exp_samples:
          - { labels: '{alertname="CsvmillDrift"}', value: 1 }
          - { labels: '{alertname="CsvmillFilesFailing"}', value: 2 }
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 78m
        exp_samples: []

  - name: what happens after Redis was emptied is raised, though the count is no higher
    interval: 1m
    input_series:
      - { series: 'up{job="csvmill"}', values: 1x120 }
      - { series: csvmill_drifted_total, values: 2x29 0x29 1x60 }
      - { series: 'csvmill_failures_total{code="empty-file"}', values: 1x29 stale _x29 1x60 }
    promql_expr_test:
      - expr: count by (alertname) (count_over_time(ALERTS{alertstate="firing"}[1h]))
        eval_time: 59m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 61m
        exp_samples:
          - { labels: '{alertname="CsvmillDrift"}', value: 1 }
          - { labels: '{alertname="CsvmillFilesFailing"}', value: 1 }
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 77m
        exp_samples: []

  - name: a code's first failure is raised soon after scraping begins
    interval: 1m
    input_series:
      - { series: 'up{job="csvmill"}', values: 1x120 }
      - { series: csvmill_drifted_total, values: 0x120 }
      - { series: 'csvmill_failures_total{code="empty-file"}', values: _x3 1x117 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 4m
        exp_samples:
          - { labels: '{alertname="CsvmillFilesFailing"}', value: 1 }
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples: []

  - name: a dashboard that is no longer a target counts as down
    interval: 1m
    input_series:
      - { series: 'up{job="csvmill"}', values: 1x9 stale }
    promql_expr_test:
      - expr: count by (alertname) (count_over_time(ALERTS{alertstate="firing"}[9m]))
        eval_time: 9m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 13m
        exp_samples:
          - { labels: '{alertname="CsvmillDashboardDown"}', value: 1 }

  - name: a feed's alerts last through a gap in scraping, and end when it recovers or loses its series
    interval: 1m
    input_series:
      - { series: 'up{job="csvmill"}', values: 1x120 }
      - { series: 'csvmill_feeds{state="ok"}', values: 1x19 stale _x39 1x60 }
      - series: 'csvmill_feed_open_alerts{feed="north",kind="late"}'
        values: 0x9 1x9 stale _x39 1x9 0x50
      - series: 'csvmill_feed_open_alerts{feed="south",kind="rows"}'
        values: 0x9 2x9 stale _x39 2x9 stale
      - series: 'csvmill_feed_open_alerts{feed="recovered before",kind="rows"}'
        values: 1x4 0x14 stale _x39 0x60
      - series: 'csvmill_feed_open_alerts{feed="acknowledged",kind="rows"}'
        values: 1x19 stale _x39 1x60
      - series: 'csvmill_feed_state{feed="acknowledged",state="ok"}'
        values: 0x2 1x16 stale _x39 1x60
      - { series: 'csvmill_unlabelled_feeds{state="ok"}', values: 7x19 stale _x39 7x60 }
      - { series: 'csvmill_unlabelled_feeds{state="late"}', values: 0x9 3x9 stale _x39 3x9 0x50 }
    promql_expr_test:
      # The minutes for which each alert fired: from 10 to 69 without a break.
      - expr: sum by (alertname, feed, kind) (count_over_time(ALERTS{alertstate="firing"}[3h]))
        eval_time: 2h
        exp_samples:
          - { labels: '{alertname="CsvmillFeedLate",feed="north"}', value: 60 }
          - { labels: '{alertname="CsvmillFeedUnusual",feed="south",kind="rows"}', value: 60 }
          - { labels: '{alertname="CsvmillUnlabelledFeedsInTrouble"}', value: 60 }
          - labels: '{alertname="CsvmillFeedUnusual",feed="recovered before",kind="rows"}'
            value: 5
          - { labels: '{alertname="CsvmillFeedUnusual",feed="acknowledged",kind="rows"}', value: 3 }

  - name: two dashboards raise one alert for a feed
    interval: 1m
    input_series:
      - { series: 'csvmill_feeds{instance="a",state="late"}', values: 1x10 }
      - { series: 'csvmill_feed_open_alerts{instance="a",feed="north",kind="late"}', values: 1x10 }
      - { series: 'csvmill_feed_open_alerts{instance="b",feed="north",kind="late"}', values: 1x10 }
    alert_rule_test:
      - alertname: CsvmillFeedLate
        eval_time: 5m
        exp_alerts:
          - exp_labels: { feed: north, severity: warning }
            exp_annotations: { summary: A delivery of north is late. }

  - name: a table that stays behind raises an alert until it has caught up
    interval: 1m
    input_series:
      - { series: 'csvmill_feeds{state="ok"}', values: 1x40 }
      - { series: csvmill_database_lag_seconds, values: 0+60x20 0x19 }
    promql_expr_test:
      - expr: sum(count_over_time(ALERTS{alertname="CsvmillDatabaseBehind"}[1h]))
        eval_time: 40m
        exp_samples: [{ labels: '{}', value: 5 }]
