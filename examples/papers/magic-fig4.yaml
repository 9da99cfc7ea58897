# MAGIC, fig. 4: hop reduction and hit ratio against the Zipf exponent.
backend: sim
topology: random-tree,children=5,depth=8,cap=5000
baseline: mfup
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
repeat: 5
sweep:
  workload.popularity.alpha: [0.7, 0.8]
  workload.rate: [100, 1000, 10000]
  cache.strategy: [mfup, magic]
