# HTTP is open to the whole cluster, as it asks for a key. Gateways are open to labelled pods, and the silo port only to silos.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: coterie
spec:
  podSelector:
    matchLabels: { app: coterie }
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: http }]
    - ports: [{ port: gateway }]
      from:
        - namespaceSelector: {}
          podSelector:
            matchLabels: { coterie-client: "true" }
    - ports: [{ port: silo }]
      from:
        - podSelector:
            matchLabels: { app: coterie }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: redis
spec:
  podSelector:
    matchLabels: { app: redis }
  policyTypes: [Ingress, Egress]
  ingress:
    - ports: [{ port: redis }]
      from:
        - podSelector:
            matchLabels: { app: coterie }
