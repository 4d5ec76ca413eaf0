apiVersion: apps/v1
kind: Deployment
metadata:
  name: coterie
spec:
  # The autoscaler owns the number of replicas.
  minReadySeconds: 10
  strategy:
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels: { app: coterie }
  template:
    metadata:
      labels:
        app: coterie
        orleans/serviceId: coterie
        orleans/clusterId: coterie
    spec:
      serviceAccountName: coterie
      # Variables such as COTERIE_PORT would otherwise appear among the settings.
      enableServiceLinks: false
      # Longer than --drain-delay and --drain-timeout together.
      terminationGracePeriodSeconds: 140
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app: coterie }
      containers:
        - name: silo
          image: coterie
          args:
            - serve
            - --kubernetes
            - --urls=http://+:7311
            - --silo-port=11111
            - --gateway-port=30000
            - --cache-size=2GB
            - --job-memory=3GB
            # The kubelet cannot see scratch files, which have no names, so the silo keeps them under the volume's sizeLimit itself.
            - --max-scratch=60GB
            - --drain-delay=5s
            - --log-format=json
          env:
            - name: ORLEANS_SERVICE_ID
              valueFrom:
                fieldRef: { fieldPath: "metadata.labels['orleans/serviceId']" }
            - name: ORLEANS_CLUSTER_ID
              valueFrom:
                fieldRef: { fieldPath: "metadata.labels['orleans/clusterId']" }
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef: { fieldPath: metadata.namespace }
            - name: POD_NAME
              valueFrom:
                fieldRef: { fieldPath: metadata.name }
            - name: POD_IP
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: COTERIE_API_KEY
              valueFrom:
                secretKeyRef: { name: coterie, key: api-key }
            - name: COTERIE_READ_KEY
              valueFrom:
                secretKeyRef: { name: coterie, key: read-key, optional: true }
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: { name: coterie, key: redis-password }
            - name: COTERIE_REDIS
              value: redis:6379,password=$(REDIS_PASSWORD)
          ports:
            - { name: http, containerPort: 7311 }
            - { name: silo, containerPort: 11111 }
            - { name: gateway, containerPort: 30000 }
          # HTTP opens only once the silo has joined the cluster.
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 3
            timeoutSeconds: 3
            failureThreshold: 2
          resources:
            requests: { cpu: "2", memory: 8Gi, ephemeral-storage: 2Gi }
            limits: { cpu: "2", memory: 8Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: scratch, mountPath: /tmp }
      volumes:
        - name: scratch
          emptyDir: { sizeLimit: 64Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: coterie
spec:
  selector: { app: coterie }
  ports:
    - { name: http, port: 7311, targetPort: http }
---
# Its name resolves to every ready silo, for .NET clients.
apiVersion: v1
kind: Service
metadata:
  name: coterie-gateways
spec:
  clusterIP: None
  selector: { app: coterie }
  ports:
    - { name: gateway, port: 30000, targetPort: gateway }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: coterie
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: coterie }
---
# It follows searches and not processor time, of which a job takes all that there is. The metrics come from deploy/monitoring;
# without them it keeps the minimum.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: coterie
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: coterie }
  minReplicas: 3
  maxReplicas: 12
  metrics:
    - type: Pods
      pods:
        metric: { name: coterie_searches_waiting }
        target: { type: AverageValue, averageValue: "4" }
    # The queue empties as soon as there are enough silos. This keeps them for as long as their two threads are busy.
    - type: Pods
      pods:
        metric: { name: coterie_searches_running }
        target: { type: AverageValue, averageValue: 1400m }
  behavior:
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - { type: Pods, value: 1, periodSeconds: 180 }
