# HCCP, fig. 6: the four replacement policies.
# An object is 100 chunks and a cache 10, in the paper's ratio.
backend: sim
topology: peer-tree,fanout=2,depth=7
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
  cache.replacement: [lru, lfu, lru-nc, lfu-nc]
