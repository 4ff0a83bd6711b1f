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
          - { labels: '{alertname="CsvmillNoWatcher"}', value: 1 }
          - { labels: '{alertname="CsvmillStageWithoutWorker"}', value: 1 }
          - { labels: '{alertname="CsvmillFallingBehind"}', value: 1 }
          - { labels: '{alertname="CsvmillDrift"}', value: 1 }
          - { labels: '{alertname="CsvmillFilesFailing"}', value: 2 }
