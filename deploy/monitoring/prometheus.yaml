# Add this to your Prometheus. It must be allowed to list and watch the pods of the namespace coterie.
rule_files:
  - rules.yaml
scrape_configs:
  - job_name: coterie
    scrape_interval: 15s
    # A file with the read-key of the Secret coterie.
    authorization:
      credentials_file: read-key
    kubernetes_sd_configs:
      - role: pod
        namespaces:
          names: [coterie]
    relabel_configs:
      - source_labels: [__meta_kubernetes_pod_label_app, __meta_kubernetes_pod_container_port_name]
        regex: coterie;http
        action: keep
      - source_labels: [__meta_kubernetes_namespace]
        target_label: namespace
      - source_labels: [__meta_kubernetes_pod_name]
        target_label: pod
