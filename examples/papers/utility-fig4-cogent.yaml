# Utility-based caching, fig. 4: its lead over LCD at both ends of the skew, on Cogent.
backend: sim
topology: zoo,name=Cogentco,unplaced=drop
consumers: all
producers: random,count=4
baseline: lcd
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
repeat: 3
sweep:
  workload.popularity.alpha: [0.8, 1.3]
  cache.strategy: [lcd, utility]
