# `make help` lists the targets. Each installs what it lacks, from the table in .ci/packages.
SHELL := bash
MAKEFLAGS += --no-print-directory
export TIMEFORMAT = == $@: %0R s, with %0U + %0S s of CPU

FUZZTIME ?= 1m
SOAKTIME ?= 15m
BENCH ?= .
LINT_VERSION := 2.12.2
BIOME_VERSION := 2.6.9
LINTER := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/zawa/golangci-lint-$(LINT_VERSION)/bin/golangci-lint
# Tests run with the collector as users have it.
TEST := go test -vet=off -exec 'env -u GOGC'
MODULES := $(dir $(shell find . -name go.mod))

.PHONY: help run build plugins install-plugins test lint vet cross unit browser race race-build modules sound bench fuzz soak docs figures dist windows wine clean

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1 /p' Makefile | while read -r name text; do printf '  make %-15s %s\n' $$name "$$text"; done

run: build ## Play a tree in the wind; ARGS='--preset pine' passes flags
	bin/zawa play $(ARGS)

build: need-play ## Build bin/zawa
	go build -buildvcs=auto -o bin/zawa ./cmd/zawa

plugins: need-plugins build ## Build the VST3, CLAP and LV2 plug-ins, libzawa and the Unity package in bin/
	.ci/plugins bin

install-plugins: plugins ## Put the plug-ins in your own plug-in folders
	.ci/install-plugins bin

# The stages overlap, so that the processor compiles while packages download and while tests wait on real time.
# A first run is mostly compiling, which is quicker with no debugging tables and a lazier collector.
test: export GOFLAGS := $(shell go env GOFLAGS) -gcflags=all=-dwarf=false
test: export GOGC = 400
test: ## Run every check: lint, vet, unit, race and browser
	@time $(MAKE) -j3 need-test vet race-build unit lint race browser

lint: need-test $(LINTER) vet ## Lint all code, tests included
	time for module in $(MODULES); do (cd $$module && $(LINTER) run --config $(CURDIR)/.golangci.yml) || exit; done
	npx --yes @biomejs/biome@$(BIOME_VERSION) lint --error-on-warnings
	.ci/lint-c

vet: need-play modules ## Build and vet every module
	time { go build ./... && for module in $(MODULES); do go vet -C $$module ./... || exit; done; }

# The longest go first, so that none is left to run alone at the end.
unit: need-test vet ## Run the unit and end-to-end tests, and the NEON kernels' under qemu
	time $(TEST) ./tests ./tests/sound ./internal/lanes/... ./...

# Each package would otherwise sleep for a second as it ends.
race: need-test race-build ## Run the short tests under the race detector
	time GORACE=atexit_sleep_ms=0 $(TEST) -race -short ./...

race-build: need-play modules
	time go build -race ./...

browser: need-test vet ## Test the page in headless Chromium
	time (cd tests/browser && $(TEST) -count=1 ./...)

cross: modules ## Compile without cgo for Linux on arm64, macOS and Windows
	for target in linux/arm64 darwin/arm64 darwin/amd64 windows/amd64; do \
		CGO_ENABLED=0 GOOS=$${target%/*} GOARCH=$${target#*/} go build -o /dev/null ./cmd/zawa || exit; done

sound: need-test ## Measure the sound against the recordings in ../shared, for five seeds
	go test ./tests/sound -run Yardstick -v -timeout 0 -table

bench: need-bench ## Run the benchmarks, beside the first release, Faust and STK; BENCH=Target runs the main ones
	go test -p 1 -vet=off -run '^$$' -bench '$(BENCH)' -timeout 1h $$(grep -rlE --include='*_test.go' '^func Benchmark\w*($(BENCH))' . | xargs -n1 dirname | grep -v /browser | sort -u)

fuzz: need-play ## Run each fuzz target for FUZZTIME
	@grep -ro --include='*_test.go' '^func Fuzz\w*' . | while IFS=': ' read -r file _ name; do \
		echo "== $$name"; go test -C "$${file%/*}" -run '^$$' -fuzz "^$$name\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 1x || exit; done

soak: need-soak ## Play through JACK under random control, for SOAKTIME at each of --ahead 0 and 4; then render 24 hours
	go test ./tests -run '^TestSoak$$' -v -timeout 0 -soak $(SOAKTIME)
	go test ./tests/sound -run '^TestDay$$' -v -timeout 0 -hours 24

docs: need-play ## Write the generated files: the page of controls, the MIDI example and the assembly
	go generate ./...

figures: need-docs build ## Write the spectrograms and example sounds of the docs
	docs/figures.sh

dist: need-dist ## Build a tarball, and on Debian or Ubuntu a .deb and a zip for Windows, in dist/
	go build -buildvcs=auto -trimpath -ldflags=-s -o bin/zawa ./cmd/zawa
	.ci/plugins bin
	rm -rf dist && .ci/dist bin/zawa dist bin
	[[ $$OSTYPE != linux* ]] || $(MAKE) windows

windows: need-windows build ## Cross-build only the zip for Windows
	GOOS=windows GOARCH=amd64 .ci/plugins bin/windows
	rm -f dist/*.zip && GOOS=windows GOARCH=amd64 .ci/dist bin/zawa dist bin/windows

wine: need-wine windows ## Try that zip under wine
	go test ./tests -run Wine -v -count=1 -zip $(CURDIR)/dist/*.zip

clean: ## Remove bin/ and dist/
	rm -rf bin dist

need-test: need-play
need-%:
	@.ci/need $*

modules: need-go
	@for module in $(MODULES); do go mod download -C $$module || exit; done

# Compiling the linter takes over two minutes of CPU, so conda-forge's build comes first where micromamba is at hand.
$(LINTER): | need-go
	time micromamba create -qy -p $(@D:/bin=) --override-channels -c conda-forge golangci-lint=$(LINT_VERSION) 2>/dev/null || \
		GOBIN=$(@D) GOGC=400 CGO_ENABLED=0 go install -gcflags='all=-N -l -dwarf=false' -ldflags=-s github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINT_VERSION)
