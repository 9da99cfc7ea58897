# MAGIC, fig. 5: all three metrics, at the cache size of its largest lead.
backend: sim
topology: random-tree,children=5,depth=8,cap=5000
baseline: mfup
links:
  delay: 0
cache:
  size: 30
workload:
  catalog: 10000
  popularity: zipf,alpha=0.8
  warmup: 200000
  requests: 200000
  chunk_size: 64
repeat: 4
sweep:
  workload.rate: [100, 1000, 10000]
  cache.strategy: [probcache, mfup, magic]
