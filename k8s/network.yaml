# The token guards HTTP. Nothing guards the Orleans ports but this policy, and --silo-tls if you add it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: osched
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: osched
  policyTypes: [Ingress]
  ingress:
    - ports:
        - port: http
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: osched
      ports:
        - port: silo
    - from:
        - podSelector:
            matchLabels:
              osched/client: "true"
      ports:
        - port: gateway
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: osched-postgres
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: osched-postgres
  policyTypes: [Ingress]
  ingress:
    # An Orleans client finds the gateways in the database.
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: osched
        - podSelector:
            matchLabels:
              osched/client: "true"
      ports:
        - port: postgres
