# MAGIC after the automatic warm-up, since the paper's 400,000 requests do not settle it.
backend: sim
topology: random-tree,children=5,depth=8,cap=5000
baseline: magic
links:
  delay: 0
cache:
  size: 20
workload:
  catalog: 10000
  popularity: zipf,alpha=0.8
  rate: 1000
  warmup: auto
  requests: 200000
  warmup_limit: 5120000
  chunk_size: 64
repeat: 3
sweep:
  cache.strategy: [magic, mfup, lcd]
