# ProbCache, fig. 6: server hits against the size of the caches, from cold as in the paper.
backend: sim
topology: barabasi-albert,routers=200,links=2
producers: core,count=2
workload:
  catalog: 10000000
  popularity: zipf,alpha=1.2
  rate: 50
  warmup: 0
  requests: 100000
  chunk_size: 64
repeat: 10
sweep:
  cache.size: [1, 5, 10, 100]
  cache.strategy: [lce, lcd, lced, probcache, probcache-plus, "probcache,tw=1", "probcache,tw=5"]
