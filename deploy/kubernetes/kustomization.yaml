# csvmill on a bucket and a Redis of your own. See docs/guides/production.md, also for the Secrets.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: csvmill
resources:
  - watcher.yaml
  - worker.yaml
  - dashboard.yaml
  # Needs KEDA. Without this line there is one worker, until you scale its Deployment.
  - autoscaling.yaml
images:
  - name: csvmill
    newName: registry.example.com/csvmill
    newTag: 0.2.0
# The ConfigMap's name ends in a digest of its content, so a change of settings replaces the pods.
configMapGenerator:
  - name: csvmill
    envs: [settings.env]
