# Named keys, from the entry keys.json of the Secret coterie-keys. The kubelet updates the file, and the silos read it again.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - patch: |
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
                  - { name: COTERIE_KEYS, value: /keys/keys.json }
                volumeMounts:
                  - { name: keys, mountPath: /keys, readOnly: true }
            volumes:
              - name: keys
                secret: { secretName: coterie-keys }
