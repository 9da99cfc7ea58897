# HCCP against LCE on namespaces, on the paper's tree.
# An object is 100 chunks and a cache 10, in the paper's ratio.
backend: netns
workers: cores
twin: true
topology: peer-tree,fanout=2,depth=7
cache:
  size: 10
workload:
  catalog: 30000
  popularity: zipf,alpha=2.5
  chunks: 100
  rate: 10
  warmup: 0
  requests: 100
repeat: 3
sweep:
  cache.strategy: [lce, hccp]
