# For promtool: an hour of a sound cluster, an hour of every fault at once, and the series that the autoscaler follows.
rule_files: [../../deploy/monitoring/rules.yaml]
tests:
  - interval: 1m
    input_series:
      - { series: 'up{job="coterie", namespace="n", pod="p"}', values: 1x60 }
      - { series: 'coterie_redis_up{job="coterie", namespace="n", pod="p"}', values: 1x60 }
      - { series: 'coterie_s3_request_duration_seconds_count{job="coterie", namespace="n", pod="p", outcome="ok"}', values: 0+100x60 }
      - { series: 'coterie_s3_request_duration_seconds_count{job="coterie", namespace="n", pod="p", outcome="failed"}', values: 0+5x60 }
      - { series: 'http_server_request_duration_seconds_count{job="coterie", namespace="n", pod="p", http_route="/v1/graphs", http_response_status_code="200"}', values: 0+100x60 }
      - { series: 'http_server_request_duration_seconds_count{job="coterie", namespace="n", pod="p", http_route="/v1/graphs", http_response_status_code="503"}', values: 0+1x60 }
      - { series: 'http_server_request_duration_seconds_count{job="coterie", namespace="n", pod="p", http_route="/health/ready", http_response_status_code="503"}', values: 0+50x60 }
      - { series: 'coterie_queue_refusals_total{job="coterie", namespace="n", pod="p"}', values: 7x60 }
      - { series: 'coterie_cache_misses_total{job="coterie", namespace="n", pod="p"}', values: 0+600x60 }
      - { series: 'coterie_request_waiting{job="coterie", namespace="n", pod="p"}', values: 0x60 }
      - { series: 'coterie_scratch_size_bytes{job="coterie", namespace="n", pod="p"}', values: 50x60 }
      - { series: 'coterie_scratch_limit_bytes{job="coterie", namespace="n", pod="p"}', values: 100x60 }
      - { series: 'coterie_job_resumes_total{job="coterie", namespace="n", pod="p"}', values: 0+0.1x60 }
    promql_expr_test:
      - { expr: ALERTS, eval_time: 1h, exp_samples: [] }

  - interval: 1m
    input_series:
      - { series: 'up{job="coterie", namespace="n", pod="p"}', values: 0x60 }
      - { series: 'coterie_redis_up{job="coterie", namespace="n", pod="p"}', values: 0x60 }
      - { series: 'coterie_s3_request_duration_seconds_count{job="coterie", namespace="n", pod="p", outcome="ok"}', values: 0+100x60 }
      - { series: 'coterie_s3_request_duration_seconds_count{job="coterie", namespace="n", pod="p", outcome="failed"}', values: 0+20x60 }
      - { series: 'http_server_request_duration_seconds_count{job="coterie", namespace="n", pod="p", http_route="/v1/graphs", http_response_status_code="200"}', values: 0+100x60 }
      - { series: 'http_server_request_duration_seconds_count{job="coterie", namespace="n", pod="p", http_route="/v1/graphs", http_response_status_code="503"}', values: 0+10x60 }
      - { series: 'http_server_request_duration_seconds_count{job="coterie", namespace="n", pod="p", http_route="/health/ready", http_response_status_code="503"}', values: 0x60 }
      - { series: 'coterie_queue_refusals_total{job="coterie", namespace="n", pod="p"}', values: 0+1x60 }
      - { series: 'coterie_cache_misses_total{job="coterie", namespace="n", pod="p"}', values: 0+90000x60 }
      - { series: 'coterie_request_waiting{job="coterie", namespace="n", pod="p"}', values: 1x60 }
      - { series: 'coterie_scratch_size_bytes{job="coterie", namespace="n", pod="p"}', values: 95x60 }
      - { series: 'coterie_scratch_limit_bytes{job="coterie", namespace="n", pod="p"}', values: 100x60 }
      - { series: 'coterie_job_resumes_total{job="coterie", namespace="n", pod="p"}', values: 0+1x60 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 1h
        exp_samples:
          - { labels: '{alertname="CoterieDown"}', value: 1 }
          - { labels: '{alertname="CoterieSiloDown"}', value: 1 }
          - { labels: '{alertname="CoterieRedisAway"}', value: 1 }
          - { labels: '{alertname="CoterieS3Failing"}', value: 1 }
          - { labels: '{alertname="CoterieRequestsFailing"}', value: 1 }
          - { labels: '{alertname="CoterieSearchesRefused"}', value: 1 }
          - { labels: '{alertname="CoterieCacheTooSmall"}', value: 1 }
          - { labels: '{alertname="CoterieRequestsWaitForMemory"}', value: 1 }
          - { labels: '{alertname="CoterieScratchNearlyFull"}', value: 1 }
          - { labels: '{alertname="CoterieJobsKeepResuming"}', value: 1 }

  - interval: 1m
    input_series:
      - { series: 'coterie_queue_length{namespace="n", pod="busy"}', values: 6x10 }
      - { series: 'coterie_queue_length{namespace="n", pod="new"}', values: 0x10 }
      - { series: 'coterie_search_duration_seconds_sum{namespace="n", pod="busy", method="auto"}', values: 0+90x10 }
      - { series: 'coterie_search_duration_seconds_sum{namespace="n", pod="busy", method="rnn"}', values: 0+30x10 }
    promql_expr_test:
      - expr: sum by (pod) (pod:coterie_searches_running:avg2m)
        eval_time: 10m
        exp_samples: [{ labels: '{pod="busy"}', value: 2 }, { labels: '{pod="new"}', value: 0 }]
      - expr: sum by (pod) (pod:coterie_searches_waiting:avg2m)
        eval_time: 10m
        exp_samples: [{ labels: '{pod="busy"}', value: 6 }, { labels: '{pod="new"}', value: 0 }]
