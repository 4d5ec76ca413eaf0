apiVersion: apps/v1
kind: Deployment
metadata:
  name: coterie
spec:
  template:
    spec:
      containers:
        - name: silo
          envFrom:
            - secretRef: { name: coterie-stores }
          env:
            - { name: REDIS_PASSWORD, $patch: delete }
            - { name: COTERIE_REDIS, $patch: delete }
