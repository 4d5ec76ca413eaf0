apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: redis
spec:
  replicas: 3
  # After a stop of all three, the first need not be the primary, and must not hold the others back.
  podManagementPolicy: Parallel
  minReadySeconds: 15
  template:
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: DoNotSchedule
          labelSelector:
            matchLabels: { app: redis }
      containers:
        - name: redis
          command: [sh, /start/start.sh, server]
          # A replica is ready when it has a whole copy, so that an update never takes down the only one.
          readinessProbe:
            exec:
              command: [sh, -c, "redis-cli info replication | grep -qE 'role:master|master_link_status:up'"]
          volumeMounts:
            - { name: start, mountPath: /start, readOnly: true }
        - name: sentinel
          image: redis:7.2
          command: [sh, /start/start.sh, sentinel]
          env:
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: { name: coterie, key: redis-password }
          ports:
            - { name: sentinel, containerPort: 26379 }
          livenessProbe:
            tcpSocket: { port: sentinel }
            failureThreshold: 6
          readinessProbe:
            tcpSocket: { port: sentinel }
            periodSeconds: 3
          resources:
            requests: { cpu: 50m, memory: 64Mi }
            limits: { memory: 128Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: start, mountPath: /start, readOnly: true }
      volumes:
        - name: start
          configMap: { name: redis-start }
---
# Each pod gets a name, such as redis-0.redis, from before it is ready.
apiVersion: v1
kind: Service
metadata:
  name: redis
spec:
  clusterIP: None
  publishNotReadyAddresses: true
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: redis
spec:
  ingress:
    - ports: [{ port: redis }, { port: sentinel }]
      from:
        - podSelector:
            matchExpressions:
              - { key: app, operator: In, values: [coterie, redis] }
  egress:
    - to:
        - podSelector:
            matchLabels: { app: redis }
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
