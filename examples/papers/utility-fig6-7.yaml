# Utility-based caching, figs. 6 and 7: the queue's size and decay, and the filter's false positives.
# A scale-free graph stands in for ChinaNet, which is not public.
backend: sim
topology: barabasi-albert,routers=278,links=3
consumers: all
producers: random,count=4
baseline: utility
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
  cache.strategy: [utility, "utility,store=fixed,entries=400", "utility,rho=0.9", "utility,store=tbf,fp=0.001", "utility,store=tbf", "utility,store=tbf,fp=0.1"]
