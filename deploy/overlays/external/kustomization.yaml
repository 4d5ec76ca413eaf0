# Silos alone, on a Redis and an S3 store that are kept elsewhere. The Secret coterie-stores says where; see docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: coterie
resources:
  - ../../k8s
components:
  - ../../components/keys
patches:
  - path: silos.yaml
  - patch: "{ $patch: delete, apiVersion: apps/v1, kind: StatefulSet, metadata: { name: redis } }"
  - patch: "{ $patch: delete, apiVersion: v1, kind: Service, metadata: { name: redis } }"
  - patch: "{ $patch: delete, apiVersion: networking.k8s.io/v1, kind: NetworkPolicy, metadata: { name: redis } }"
