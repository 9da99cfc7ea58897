# A ring loses a link, and later a router. timeline.csv shows each dip and recovery.
topology: ring,routers=6
consumers: [r2]
producers: [r0]
cache:
  size: 200
workload:
  catalog: 2000
  rate: 1000
  requests: 12000
  timeout: 200ms
reroute: 500ms
events:
  - {at: 2s, link: [r0, r1], do: down}
  - {at: 4s, link: [r0, r1], do: up}
  - {at: 6s, router: r2, do: kill}
  - {at: 7s, router: r2, do: restart}
  - {at: 10s, link: [r1, r2], delay: 20ms}
