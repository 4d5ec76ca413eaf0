# Needs a Secret called coterie, with api-key, redis-password and optionally read-key; see docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: coterie
resources:
  - access.yaml
  - silos.yaml
  - redis.yaml
  - network.yaml
images:
  - name: coterie
    newName: coterie
    newTag: 0.2.0
