# Utility-based caching, fig. 4: all its policies at middling skew, on Cogent.
backend: sim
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
  warmup_limit: 2560000
  requests: 200000
  chunk_size: 64
repeat: 5
sweep:
  cache.strategy: [lce, lcd, betweenness, utility, "utility,store=tbf"]
