# MAGIC, fig. 3: caching operations, at the depth of its largest lead.
backend: sim
topology: random-tree,children=5,depth=10,cap=5000
baseline: probcache
links:
  delay: 0
cache:
  size: 20
workload:
  catalog: 10000
  popularity: zipf,alpha=0.8
  warmup: 200000
  requests: 200000
  chunk_size: 64
repeat: 3
sweep:
  workload.rate: [100, 1000, 10000]
  cache.strategy: [probcache, magic]
