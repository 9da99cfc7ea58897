version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - gocyclo
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    depguard:
      # Imports run one way: cmd, orchestrator, then node, topo, traffic and results,
      # then internal.
      rules:
        orchestrator:
          list-mode: lax
          files: ["${config-path}/orchestrator/**"]
          deny: [{pkg: github.com/cachenet/cachenet, desc: "the programs import the orchestrator, and not the other way"}]
          allow:
            - github.com/cachenet/cachenet/images
            - github.com/cachenet/cachenet/internal
            - github.com/cachenet/cachenet/node
            - github.com/cachenet/cachenet/orchestrator
            - github.com/cachenet/cachenet/results
            - github.com/cachenet/cachenet/topo
            - github.com/cachenet/cachenet/traffic
        experiment:
          list-mode: lax
          files: ["${config-path}/orchestrator/experiment/**"]
          deny: [{pkg: github.com/cachenet/cachenet, desc: "an experiment is read before anything is planned or built"}]
          allow:
            - github.com/cachenet/cachenet/internal
            - github.com/cachenet/cachenet/node$
            - github.com/cachenet/cachenet/node/store
            - github.com/cachenet/cachenet/node/strategy
            - github.com/cachenet/cachenet/orchestrator/experiment
            - github.com/cachenet/cachenet/results$
            - github.com/cachenet/cachenet/topo
            - github.com/cachenet/cachenet/traffic
        node:
          list-mode: lax
          files: ["${config-path}/node/**"]
          deny: [{pkg: github.com/cachenet/cachenet, desc: "a node knows only its configuration and its requests"}]
          allow:
            - github.com/cachenet/cachenet/internal
            - github.com/cachenet/cachenet/node
            - github.com/cachenet/cachenet/traffic
        topo:
          list-mode: lax
          files: ["${config-path}/topo/**"]
          deny: [{pkg: github.com/cachenet/cachenet, desc: "topo, traffic and results know nothing of nodes, backends or each other"}]
          allow:
            - github.com/cachenet/cachenet/internal
            - github.com/cachenet/cachenet/topo
        topo-internal:
          list-mode: lax
          files: ["${config-path}/topo/internal/**"]
          deny: [{pkg: github.com/cachenet/cachenet, desc: "generators and formats share only the netlist"}]
          allow:
            - github.com/cachenet/cachenet/internal
            - github.com/cachenet/cachenet/topo/internal/netlist
        text-files:
          list-mode: lax
          files: ["${config-path}/topo/**", "${config-path}/traffic/**", "${config-path}/orchestrator/experiment/**", "!$test"]
          deny:
            - {pkg: compress, desc: &textfile "internal/textfile is the one way in for users' files"}
            - {pkg: golang.org/x/text/encoding, desc: *textfile}
        traffic:
          list-mode: lax
          files: ["${config-path}/traffic/**"]
          deny: [{pkg: github.com/cachenet/cachenet, desc: "topo, traffic and results know nothing of nodes, backends or each other"}]
          allow:
            - github.com/cachenet/cachenet/internal
            - github.com/cachenet/cachenet/traffic
        results:
          list-mode: lax
          files: ["${config-path}/results/**"]
          deny: [{pkg: github.com/cachenet/cachenet, desc: "topo, traffic and results know nothing of nodes, backends or each other"}]
          allow:
            - github.com/cachenet/cachenet/internal
            - github.com/cachenet/cachenet/results
        internal:
          list-mode: lax
          files: ["${config-path}/internal/**", "!${config-path}/internal/simframe/**"] # that one holds frames of node/ndn
          deny: [{pkg: github.com/cachenet/cachenet, desc: "what all layers share depends on none of them"}]
          allow:
            - github.com/cachenet/cachenet/internal
        # Thousands of copies of cachenet-node run at once. Each of our packages that is
        # allowed here is among the files too, so the rule holds for all that it links.
        node-program:
          list-mode: strict
          files:
            - "${config-path}/cmd/cachenet-node/**"
            - "${config-path}/node/**"
            - "${config-path}/traffic/*.go"
            - "${config-path}/internal/{atlas,clock,eventq,link,seed,simframe,spec,tally,unixsock,version}/*.go"
            - "!$test"
          allow:
            - $gostd
            - github.com/agnivade/levenshtein
            - github.com/cachenet/cachenet/internal/atlas
            - github.com/cachenet/cachenet/internal/clock
            - github.com/cachenet/cachenet/internal/eventq
            - github.com/cachenet/cachenet/internal/link
            - github.com/cachenet/cachenet/internal/seed
            - github.com/cachenet/cachenet/internal/simframe
            - github.com/cachenet/cachenet/internal/spec
            - github.com/cachenet/cachenet/internal/tally
            - github.com/cachenet/cachenet/internal/unixsock
            - github.com/cachenet/cachenet/internal/version
            - github.com/cachenet/cachenet/node
            - github.com/cachenet/cachenet/traffic$
            - github.com/cespare/xxhash/v2
            - github.com/hashicorp/golang-lru/v2/simplelru
            - go.starlark.net
            - golang.org/x/sys/unix
          deny:
            - {pkg: crypto/tls, desc: &heavy "it would make every node larger and slower to start"}
            - {pkg: crypto/x509, desc: *heavy}
            - {pkg: html, desc: *heavy}
            - {pkg: net$, desc: *heavy}
            - {pkg: net/http, desc: *heavy}
            - {pkg: os/user, desc: *heavy}
            - {pkg: testing, desc: *heavy}
            - {pkg: text/template, desc: *heavy}
    misspell:
      ignore-rules: [pich] # an author
    gocyclo:
      min-complexity: 20
    errcheck:
      # A failed write to the terminal has nowhere to be reported; buffered
      # writers report at Flush.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
formatters:
  enable: [gofmt, goimports]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
