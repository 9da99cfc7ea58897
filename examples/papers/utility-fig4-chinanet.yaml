# Utility-based caching, fig. 4: its lead over LCD against the skew of popularity.
# A scale-free graph stands in for ChinaNet, which is not public.
backend: sim
topology: barabasi-albert,routers=278,links=3
consumers: all
producers: random,count=4
baseline: lcd
cache:
  size: 100
workload:
  catalog: 500000000
  popularity: mzipf,alpha=1,q=10
  rate: 1390
  warmup: auto
  warmup_limit: 2560000
  requests: 200000
  chunk_size: 64
repeat: 5
sweep:
  workload.popularity.alpha: [0.8, 1.0, 1.3]
  cache.strategy: [lcd, utility]
