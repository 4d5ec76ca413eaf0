# Rules for prometheus-adapter, which hands the autoscaler the two series that rules.yaml records.
rules:
  - seriesQuery: '{__name__=~"pod:coterie_searches_(waiting|running):avg2m"}'
    resources:
      overrides:
        namespace: { resource: namespace }
        pod: { resource: pod }
    name:
      matches: "^pod:(.*):avg2m$"
      as: "${1}"
    metricsQuery: "sum(<<.Series>>{<<.LabelMatchers>>}) by (<<.GroupBy>>)"
