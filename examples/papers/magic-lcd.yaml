# Not in the MAGIC paper's figures: LCD, and rates that are counted over 100 s instead of 1 s.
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
  warmup: 200000
  requests: 200000
  chunk_size: 64
repeat: 5
sweep:
  cache.strategy: [magic, lcd, "mfup,window=100s", "magic,window=100s"]
