VERSION     ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
PLATFORMS   ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
LAMBDA_ARCH ?= amd64
BENCH       ?= .
SEEDS       ?= 2
OPERATIONS  ?= 3000
FUZZTIME    ?= 30s

LDFLAGS := -s -w -X github.com/ratecard/ratecard/functions/internal/cli.version=$(VERSION)
MODULES := shared infra functions
LINTER  := .tools/golangci-lint
APIDIFF := .tools/apidiff
CONSOLE := functions/internal/console
PEERS   := scripts/peers

# The last release, whose API that of shared may only grow from.
RELEASED := ffc4ca33955846c6a0fe1a7462e592c8648ca812

# The suites that make test leaves to make test-all.
LONG  := $(addprefix ./functions/internal/,console testing/badinput testing/soak testing/clouds)
QUICK  = $(filter-out $(shell go list $(LONG)),$(shell go list work))
# The packages whose goroutines share state, and those whose tests make them do so.
SHARING := $(addprefix ./infra/,auth bus/local feeds/routing hot/memory hot/redis httpapi records store/sqlite) \
           $(addprefix ./functions/,admin deliveryfee retailprice stayquote internal/core/... internal/fx/...)

# Every target builds the same way, so that they share one build cache.
export CGO_ENABLED := 0
export GOFLAGS     := $(filter-out -trimpath,$(shell go env GOFLAGS)) -trimpath
export PATH        := $(CURDIR)/.tools:$(PATH)

.PHONY: build run install test test-all test-race api-check lint generate tidy bench soak fuzz baseline package dist run-gcp tf-check console-check console-libs screenshots peers-check tools

build:
	go build -ldflags '$(LDFLAGS)' -o bin/ratecard ./functions/cmd/ratecard

run: build
	bin/ratecard serve --demo

install:
	go install -ldflags '$(LDFLAGS)' ./functions/cmd/ratecard

test:
	@scripts/test $(QUICK)

test-all: package
	RATECARD_DIST=$(CURDIR)/dist scripts/test work
	$(MAKE) test-race

test-race:
	CGO_ENABLED=1 scripts/test -race $(SHARING)

api-check: $(APIDIFF)
	scripts/api-check $(RELEASED)

$(APIDIFF):
	GOBIN=$(CURDIR)/.tools GOWORK=off go install golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5

lint: $(LINTER)
	$(LINTER) run $(MODULES:%=./%/...)
	go vet work

$(LINTER):
	GOBIN=$(CURDIR)/.tools GOWORK=off go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

generate:
	go run ./functions/cmd/generate

tidy:
	for module in $(MODULES); do (cd $$module && GOWORK=off go mod tidy) || exit; done

bench:
	go test ./functions/internal/testing/bench -run '^$$' -bench '$(BENCH)' -benchtime 1x -timeout 0 -released $(RELEASED)

soak:
	go test ./functions/internal/testing/soak -v -count 1 -timeout 0 -run TestSoak -seeds $(SEEDS) -operations $(OPERATIONS)

fuzz:
	scripts/fuzz $(FUZZTIME)
	go test ./functions/internal/testing/badinput -count 1 -timeout 0 -share 1

# At a release: notes what later ones must keep working with. Set RELEASED above to its commit as well.
baseline:
	$(if $(RELEASE),,$(error name the release, as in: make baseline RELEASE=v1.1.0))
	go test ./functions/internal/openapi
	cp functions/internal/openapi/openapi.json functions/internal/openapi/testdata/baseline.json
	go test ./functions/internal/testing/compat -count 1 -run TestWriteASample -release $(RELEASE)

package:
	go run ./functions/cmd/package -lambda-arch $(LAMBDA_ARCH)

dist:
	VERSION='$(VERSION)' LDFLAGS='$(LDFLAGS)' scripts/dist $(PLATFORMS)

run-gcp: package
	go build -o bin/rungcp ./functions/cmd/rungcp
	bin/rungcp

tf-check:
	scripts/tf-check

console-check: $(CONSOLE)/node_modules
	npm --prefix $(CONSOLE) run --silent check

console-libs: $(CONSOLE)/node_modules
	npm --prefix $(CONSOLE) run --silent vendor

$(CONSOLE)/node_modules: $(CONSOLE)/package-lock.json
	cd $(CONSOLE) && npm ci --no-audit --no-fund
	touch $@

screenshots:
	go test ./$(CONSOLE) -count 1 -run TestEveryPage -screenshots $(CURDIR)/dist/screenshots
	cp dist/screenshots/try-light.png docs/console.png

peers-check: $(PEERS)/node_modules/.bin/tsc
	npm --prefix $(PEERS) run --silent check

$(PEERS)/node_modules/.bin/tsc:
	cd $(PEERS) && npm install --omit=peer --no-audit --no-fund

# Installs all that the checks need but the system's packages.
tools: $(LINTER) $(APIDIFF) $(CONSOLE)/node_modules $(PEERS)/node_modules/.bin/tsc
	scripts/install-services
