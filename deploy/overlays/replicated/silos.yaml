apiVersion: apps/v1
kind: Deployment
metadata:
  name: coterie
spec:
  template:
    spec:
      containers:
        - name: silo
          env:
            # The password must stay ahead of the variable that uses it.
            - name: REDIS_PASSWORD
            - name: COTERIE_REDIS
              value: redis-0.redis:26379,redis-1.redis:26379,redis-2.redis:26379,serviceName=coterie,password=$(REDIS_PASSWORD)
