# Utility-based caching against LCE on namespaces, on Cogent.
backend: netns
workers: cores
speedup: 2
topology: zoo,name=Cogentco,unplaced=drop
consumers: all
producers: random,count=4
cache:
  size: 100
workload:
  catalog: 500000000
  popularity: mzipf,alpha=1,q=10
  rate: 900
  warmup: auto
  warmup_limit: 1280000
  requests: 9000
  warmup_on: sim
repeat: 3
sweep:
  cache.strategy: [lce, utility]
