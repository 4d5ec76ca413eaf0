groups:
  - name: coterie-scaling
    rules:
      - record: pod:coterie_searches_waiting:avg2m
        expr: sum by (namespace, pod) (avg_over_time(coterie_queue_length[2m]))
      # Seconds of searching in each second. A silo that has not searched yet counts as 0, or the autoscaler would never scale down.
      - record: pod:coterie_searches_running:avg2m
        expr: >
          sum by (namespace, pod) (rate(coterie_search_duration_seconds_sum[2m]))
          or 0 * sum by (namespace, pod) (coterie_queue_length)

  - name: coterie
    rules:
      - alert: CoterieDown
        expr: absent(up{job="coterie"} == 1)
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No silo answers.
      - alert: CoterieSiloDown
        expr: up{job="coterie"} == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.pod }} does not answer. Its log says why it cannot start."
      - alert: CoterieRedisAway
        expr: coterie_redis_up == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.pod }} cannot use Redis, so writes get 503."
      - alert: CoterieS3Failing
        expr: >
          sum by (namespace) (rate(coterie_s3_request_duration_seconds_count{outcome="failed"}[5m]))
          / sum by (namespace) (rate(coterie_s3_request_duration_seconds_count[5m])) > 0.1
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Over a tenth of the requests to S3 fail. The silos' logs have the cause.
      - alert: CoterieRequestsFailing
        expr: >
          sum by (namespace) (rate(http_server_request_duration_seconds_count{job="coterie", http_route=~"/v1/.*", http_response_status_code=~"5.."}[5m]))
          / sum by (namespace) (rate(http_server_request_duration_seconds_count{job="coterie", http_route=~"/v1/.*"}[5m])) > 0.05
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: Over 5% of the requests fail. The store may be full or damaged.
      - alert: CoterieSearchesRefused
        expr: sum by (namespace) (rate(coterie_queue_refusals_total[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The search queues are full, and callers get 429. Add silos.
      - alert: CoterieCacheTooSmall
        expr: sum by (namespace) (rate(coterie_cache_misses_total[15m])) > 1000
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: The silos keep reading blocks from the store. Raise --cache-size, or add silos.
      - alert: CoterieRequestsWaitForMemory
        expr: avg_over_time(coterie_request_waiting[5m]) > 0.5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Requests keep waiting for memory on {{ $labels.pod }}. Raise --request-memory."
      - alert: CoterieScratchNearlyFull
        expr: coterie_scratch_size_bytes / coterie_scratch_limit_bytes > 0.9
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "The scratch files of {{ $labels.pod }} are near --max-scratch, past which imports get 503."
      - alert: CoterieJobsKeepResuming
        expr: sum by (namespace) (increase(coterie_job_resumes_total[30m])) > 10
        labels: { severity: warning }
        annotations:
          summary: Jobs keep going back to their checkpoints, so silos keep coming or going.
