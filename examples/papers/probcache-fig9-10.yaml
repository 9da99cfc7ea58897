# ProbCache, figs. 9 and 10: a flash crowd arrives half way. Its object is followed in watch.csv.
backend: sim
topology: barabasi-albert,routers=200,links=2
producers: core,count=2
timeline: 50s
workload:
  catalog: 10000000
  popularity: zipf,alpha=1.2
  rate: 50
  warmup: 0
  requests: 100000
  flash_share: 5%
  flash_at: 1000s
  chunk_size: 64
repeat: 10
sweep:
  cache.size: [1, 5, 10, 100]
  cache.strategy: [lce, lcd, lced, probcache, probcache-plus]
