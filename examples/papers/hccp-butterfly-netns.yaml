# HCCP against LCE on namespaces, on a butterfly of 448 routers.
# An object is 100 chunks and a cache 10, in the paper's ratio.
backend: netns
workers: cores
twin: true
topology: butterfly,k=2,stages=7
cache:
  size: 10
workload:
  catalog: 30000
  popularity: zipf,alpha=2.5
  chunks: 100
  rate: 10
  warmup: 0
  requests: 100
repeat: 3
sweep:
  cache.strategy: [lce, hccp]
