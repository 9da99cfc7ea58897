name: experiment
backend: sim
topology: line,routers=1
consumers: auto
producers: auto
routing: hops
links:
  delay: 0s
  jitter: 0s
  loss: 0%
  bandwidth: unlimited
  queue: 100
  each: []
  shaper: auto
events: []
reroute: 100ms
commands: {}
cache:
  size: 100
  allocation: uniform
  strategy: lce
  replacement: lru
  nodes: {}
workload:
  trace:
    path: TRACE
    sha256: 21c3e64f929ca8b68acde857090398028a620bcadca75abc612e03b96a86cbe0
  chunk_size: 1024
  window: 1
  layers: 1
  timeout: 1s
  retries: 10
docker:
  image: auto
  cpus: unlimited
  memory: unlimited
timeline: auto
watch: auto
speedup: 1
twin: false
seed: 1
repeat: 1
baseline: auto
