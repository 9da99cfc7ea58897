# MAGIC against MFUP on namespaces, on the paper's tree.
backend: netns
workers: cores
speedup: 2
topology: random-tree,children=5,depth=8,cap=5000
baseline: mfup
links:
  delay: 5ms
cache:
  size: 20
workload:
  catalog: 10000
  popularity: zipf,alpha=0.8
  rate: 1000
  warmup: 200000
  requests: 12000
  warmup_on: sim
repeat: 3
sweep:
  cache.strategy: [mfup, magic]
