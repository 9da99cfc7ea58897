# Every strategy, with its defaults, on a tree, a butterfly and an ISP network. Compare
# hit_ratio, mean_hops, cache_writes, and the cost in request_hops, bytes_per_request
# and control_bytes_per_request.
backend: sim
cache:
  size: 100
workload:
  catalog: 10000
  chunks: 4
  chunk_size: 256
  rate: 500
  requests: 10000
repeat: 3
sweep:
  topology: [tree, butterfly, isp]
  cache.strategy: [all]
