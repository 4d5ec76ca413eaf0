apiVersion: v1
kind: ServiceAccount
metadata:
  name: coterie
---
# Silos watch each other's pods. They need not patch them, as the labels are right already, and they delete none.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: coterie
rules:
  - apiGroups: [""]
    resources: [pods]
    verbs: [get, list, watch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: coterie
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: coterie
subjects:
  - kind: ServiceAccount
    name: coterie
