# MAGIC, fig. 4: the comparison with ProbCache, at both ends of the Zipf exponent.
backend: sim
topology: random-tree,children=5,depth=8,cap=5000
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
  workload.popularity.alpha: [0.7, 1.3]
  workload.rate: [100, 1000, 10000]
  cache.strategy: [probcache, magic]
