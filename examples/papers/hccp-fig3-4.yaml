# HCCP, figs. 3 and 4: server load and hops against the Zipf exponent.
# An object is 100 chunks and a cache 10, in the paper's ratio.
backend: sim
topology: peer-tree,fanout=2,depth=7
cache:
  size: 10
workload:
  catalog: 30000
  popularity: zipf,alpha=2.5
  chunks: 100
  rate: 10
  warmup: 0
  requests: 1000
  chunk_size: 64
repeat: 3
sweep:
  workload.popularity.alpha: [0.7, 1, 1.5, 2, 2.5]
  cache.strategy: [lce, "prob,p=0.3", hccp]
