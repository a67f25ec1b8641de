# docs/cluster.md says how to build the image and create the secret "osched".
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: osched
resources:
  - silos.yaml
  - access.yaml
  - scaling.yaml
  - postgres.yaml
  - network.yaml
images:
  - name: osched
    newName: osched
    newTag: 0.1.0
