# ProbCache, fig. 8: the fairness index, with equal caches and with larger ones towards the edge.
backend: sim
topology: barabasi-albert,routers=200,links=2
producers: core,count=2
cache:
  size: 50
workload:
  catalog: 10000000
  popularity: zipf,alpha=1.2
  rate: 50
  warmup: 0
  requests: 100000
  chunk_size: 64
repeat: 3
sweep:
  cache.allocation: [uniform, edge]
  cache.strategy: [lce, lcd, lced, probcache, probcache-plus, "probcache,sizes=edge", "probcache-plus,sizes=edge"]
