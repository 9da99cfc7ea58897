# HCCP on the butterfly for which its tree stands, with paths of seven routers.
# An object is 100 chunks and a cache 10, in the paper's ratio.
backend: sim
topology: butterfly,k=2,stages=7
cache:
  size: 10
workload:
  catalog: 30000
  popularity: zipf,alpha=2.5
  chunks: 100
  warmup: 0
  requests: 1000
  chunk_size: 64
repeat: 6
sweep:
  workload.rate: [0.1, 1, 10, 30]
  cache.strategy: [lce, hccp]
