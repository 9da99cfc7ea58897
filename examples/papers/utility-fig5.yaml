# Utility-based caching, fig. 5: gain over LCE as popularity changes every minute.
# The warm-up is a count, of six minutes, so that the swaps go on all through it.
# A scale-free graph stands in for ChinaNet, which is not public.
backend: sim
topology: barabasi-albert,routers=278,links=3
consumers: all
producers: random,count=4
cache:
  size: 100
workload:
  catalog: 500000000
  popularity: mzipf,alpha=1.2,q=10
  rate: 1390
  warmup: 500400
  requests: 250200
  swap_every: 60s
  chunk_size: 64
repeat: 6
sweep:
  workload.swap_share: [0%, 50%]
  cache.strategy: [lce, lcd, betweenness, utility]
