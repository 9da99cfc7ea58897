PREFIX ?= /usr/local
GO ?= go
ARCHES ?= amd64 arm64

COMMIT = $(shell git describe --always --long --dirty --abbrev=12 2>/dev/null)
LDFLAGS = -s -w -X github.com/cachenet/cachenet/internal/version.commit=$(COMMIT)
LINTER_VERSION := v2.15.0
LINTER := bin/tools/$(LINTER_VERSION)/golangci-lint
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := bin/tools/$(APIDIFF_VERSION)/apidiff
# Not only Go files are compiled in.
SOURCES := go.mod go.sum $(wildcard .git/logs/HEAD) $(shell find cmd images internal node orchestrator results topo traffic \
	-name testdata -prune -o -type f -not -name '*_test.go' -not -name '.*' -print)
COMPILE = CGO_ENABLED=0 $(GO) build -trimpath -ldflags '$(LDFLAGS)'

.PHONY: build run test test-slow verify bench papers papers-sim papers-netns lint api docs install uninstall dist clean

build: bin/cachenet

# A real target, so that `sudo make install` after `make` needs no Go.
bin/cachenet: $(SOURCES)
	$(COMPILE) -o bin/ ./cmd/...
	@touch $@

run: build
	bin/cachenet run

# These start containers, build other programs or emulate for long, and would double the time of `make test`.
SLOW_TESTS := TestDocker$$|AnotherModule|AnotherBuild|OnEveryBackend|ControllerSees|WorkedOutByHand|GoesOnFromTheSimulated|RequestLogAddsUp
SLOW_TESTS := $(SLOW_TESTS)|TwinOfEveryStrategy|TwinOnCogent|ShapedLinks|SignalsReach|WritableProcSys|ALinkChanges|OtherFormatsRun|OnRandomGraphs
SLOW_TESTS := $(SLOW_TESTS)|AdvisedCommand|OneStall|OutlivesItsTerminal|UnlessUnderNohup|AnNFD|LineOfNFDs|ReportsMap|OutgrowUlimit
SLOW_TESTS := $(SLOW_TESTS)|ForecastOfMemory|CtrlCEndsPlanning|DiesOrHangs|ALateFeed|ACPUQuota|WarmsUpAgain

# The end-to-end tests come apart from the rest, since emulation wants the cores.
test:
	$(GO) test $$($(GO) list ./... | grep -v '/test$$')
	$(GO) test ./test -count 1 -skip '$(SLOW_TESTS)'

test-slow:
	$(GO) test ./test -count 1 -run '$(SLOW_TESTS)'

verify:
	$(GO) test ./test -count 1 -timeout 3h -v -run 'PaperCase|Oracle|Twin|Multipath|Warmup|Steady|TenMillion|EachFormat' -full

bench: build
	$(GO) run ./bench $(ROWS)

# Each build has a folder of its own. There, finished runs are kept and more seeds are
# added, and --extend refuses an experiment that has changed otherwise.
PAPERS = runs/papers/$$(cat bin/cachenet bin/cachenet-node | cksum | cut -d ' ' -f 1)
EMULATED_PAPERS := $(wildcard examples/papers/*-netns.yaml)
SIMULATED_PAPERS := $(filter-out $(EMULATED_PAPERS),$(wildcard examples/papers/*.yaml))
run_papers = for f in $1; do out=$(PAPERS)/$$(basename $$f .yaml); \
	bin/cachenet run $$f --out $$out $$([ ! -e $$out/experiment.yaml ] || echo --extend) || exit; done

# One after the other even under -j, since emulation wants the cores.
papers: papers-sim
	$(MAKE) papers-netns
	$(GO) run ./examples/papers $(PAPERS) docs/papers.md

papers-sim: build
	$(call run_papers,$(SIMULATED_PAPERS))

papers-netns: build
	$(call run_papers,$(EMULATED_PAPERS))

lint: $(LINTER) $(APIDIFF)
	$(GO) vet ./...
	GOOS=darwin $(GO) vet ./...
	$(LINTER) run ./...
	printf 'go 1.26.8\nuse (\n..\n../examples/module\n)\n' >bin/go.work
	cd examples/module && export GOWORK='$(CURDIR)/bin/go.work' && $(GO) vet ./... && ../../$(LINTER) run ./...
	GO='$(GO)' APIDIFF=$(APIDIFF) scripts/api check

# Stores the description of a release, which `make lint` then holds the API to.
api: $(APIDIFF)
	GO='$(GO)' APIDIFF=$(APIDIFF) scripts/api record $(RELEASE)

$(APIDIFF):
	GOBIN='$(CURDIR)/$(@D)' $(GO) install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

$(LINTER):
	GOBIN='$(CURDIR)/$(@D)' $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER_VERSION)

# Rewrites the tables in docs/ that come from the registries.
docs:
	$(GO) test ./cmd/cli -run Reference -update

PROGRAMS := bin
ROOT = $(DESTDIR)$(PREFIX)
MAN_PAGE := share/man/man1/cachenet.1
SCHEMA := share/cachenet/experiment.schema.json
APPARMOR_PROFILE := share/cachenet/apparmor-profile
BASH_SCRIPT := share/bash-completion/completions/cachenet
FISH_SCRIPT := share/fish/vendor_completions.d/cachenet.fish
ZSH_SCRIPT := share/zsh/site-functions/_cachenet

# $(call emit,COMMAND,FILE) installs what a command of cachenet prints.
emit = umask 022 && mkdir -p "$$ROOT/$(dir $2)" && bin/cachenet $1 >"$$ROOT/$2"

# The folder reaches the shell as a variable, so that its name stays text.
install uninstall: export ROOT := $(ROOT)

install: build
	umask 022 && mkdir -p "$$ROOT/bin"
	install -m 755 $(PROGRAMS)/cachenet $(PROGRAMS)/cachenet-node "$$ROOT/bin"
	$(call emit,__man,$(MAN_PAGE))
	$(call emit,schema,$(SCHEMA))
	install -m 644 scripts/deb/apparmor-profile "$$ROOT/$(APPARMOR_PROFILE)"
	$(call emit,completion bash,$(BASH_SCRIPT))
	$(call emit,completion fish,$(FISH_SCRIPT))
	$(call emit,completion zsh,$(ZSH_SCRIPT))

uninstall:
	rm -f $(foreach f,bin/cachenet bin/cachenet-node $(MAN_PAGE) $(SCHEMA) $(APPARMOR_PROFILE) $(BASH_SCRIPT) $(FISH_SCRIPT) $(ZSH_SCRIPT),"$$ROOT/$f")
	[ ! -d "$$ROOT/share/cachenet" ] || rmdir "$$ROOT/share/cachenet"

dist: build $(ARCHES:%=bin/linux-%/cachenet)
	GO='$(GO)' scripts/dist $(ARCHES)

bin/linux-%/cachenet: $(SOURCES)
	GOOS=linux GOARCH=$* $(COMPILE) -o $(@D)/ ./cmd/...
	@touch $@

clean:
	rm -rf bin dist
