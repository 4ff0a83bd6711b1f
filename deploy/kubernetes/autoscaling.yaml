# KEDA's Redis scalers would see no work: jobs wait in sorted sets, one for each stage, whose keys
# depend on the kind of Redis. The dashboard adds them up.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: csvmill-worker
spec:
  scaleTargetRef:
    name: csvmill-worker
  # Not 0: workers also fire schedules, notice late feeds and send alerts, with no job in a queue.
  minReplicaCount: 1
  # 14 cores, which with small files is about what one Redis serves; see docs/guides/production.md.
  maxReplicaCount: 7
  triggers:
    - type: metrics-api
      metadata:
        url: http://csvmill-dashboard.csvmill.svc:4180/metrics
        format: prometheus
        valueLocation: csvmill_queue_depth
        # Jobs for each worker: four for each of its cores. Fewer would be done before a pod starts.
        targetValue: '8'
        authMode: bearer
      authenticationRef:
        name: csvmill-dashboard
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: csvmill-dashboard
spec:
  secretTargetRef:
    - { parameter: token, name: csvmill-dashboard, key: scaler-secret }
