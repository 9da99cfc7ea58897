# Every strategy, with its defaults, on a tree, a butterfly and an ISP network. They are
# ranked by the hops that they save, as a share of the best fixed placement's. Also
# compare hit_ratio, cache_writes, and the cost in request_hops, bytes_per_request
# and control_bytes_per_request. The references optimal and nrr are not in all.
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
rank_by: share_of_optimum
sweep:
  topology: [tree, butterfly, isp]
  cache.strategy: [all, optimal, nrr]
