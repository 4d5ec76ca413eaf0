# Three Redis servers with a Sentinel each, in place of the one. For a new installation; see docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: coterie
resources:
  - ../../k8s
  - budget.yaml
configMapGenerator:
  - name: redis-start
    files: [start.sh]
patches:
  - path: redis.yaml
  - path: silos.yaml
