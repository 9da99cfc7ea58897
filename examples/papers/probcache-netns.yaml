# ProbCache+ against LCE on namespaces, with the paper's network and number of requests.
backend: netns
workers: cores
twin: true
topology: barabasi-albert,routers=200,links=2
producers: core,count=2
links:
  delay: 8ms
cache:
  size: 10
workload:
  catalog: 10000000
  popularity: zipf,alpha=1.2
  rate: 8000
  warmup: 0
  requests: 100000
repeat: 3
sweep:
  cache.strategy: [lce, probcache-plus]
