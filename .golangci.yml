version: "2"

run:
  timeout: 15m

linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - exhaustive
    - forbidigo
    - gocritic
    - misspell
    - modernize
    - nilerr
    - noctx
    - revive
    - rowserrcheck
    - testifylint
    - unconvert
    - unparam
    - usestdlibvars
  settings:
    depguard:
      rules:
        shared-is-pure:
          files: ["${base-path}/shared/**", "!$test"]
          deny:
            - {pkg: github.com/ratecard/ratecard/infra, desc: "imports run functions → infra → shared"}
            - {pkg: github.com/ratecard/ratecard/functions, desc: "imports run functions → infra → shared"}
            - {pkg: os, desc: shared does no I/O}
            - {pkg: net, desc: shared does no I/O}
            - {pkg: log, desc: shared does no I/O}
            - {pkg: math/rand, desc: pricers are pure}
            - {pkg: crypto/rand, desc: pricers are pure}
        infra-imports-no-function:
          files: ["${base-path}/infra/**"]
          deny: [{pkg: github.com/ratecard/ratecard/functions, desc: "imports run functions → infra → shared"}]
        infra-knows-no-pricer:
          files: ["${base-path}/infra/**"]
          deny: &pricers
            - {pkg: github.com/ratecard/ratecard/shared/delivery, desc: this layer knows no pricer}
            - {pkg: github.com/ratecard/ratecard/shared/freight, desc: this layer knows no pricer}
            - {pkg: github.com/ratecard/ratecard/shared/stay, desc: this layer knows no pricer}
            - {pkg: github.com/ratecard/ratecard/shared/retail, desc: this layer knows no pricer}
            - {pkg: github.com/ratecard/ratecard/shared/booking, desc: this layer knows no pricer}
            - {pkg: github.com/ratecard/ratecard/shared/tariff, desc: this layer knows no pricer}
            - {pkg: github.com/ratecard/ratecard/shared/book$, desc: this layer knows no pricer}
        pricers-stand-apart:
          files: ["${base-path}/shared/**", "!${base-path}/shared/book/**", "!${base-path}/shared/calibrate/**", "!$test"]
          deny: *pricers
        core-and-analysis-name-no-kind:
          files: ["${base-path}/functions/internal/core/**", "${base-path}/functions/internal/analysis/**", "!**/core/bookapi/**", "!**/core/bookfiles/**", "!$test"]
          deny: *pricers
        core-stands-alone:
          list-mode: lax
          files: ["${base-path}/functions/internal/core/**", "!$test"]
          allow: [&core github.com/ratecard/ratecard/functions/internal/core/]
          deny: &others [{pkg: github.com/ratecard/ratecard/functions, desc: "core imports only core, and a trade only core, fx and itself"}]
        fx-stands-alone:
          {list-mode: lax, deny: *others, files: ["${base-path}/functions/internal/fx/**", "!$test"], allow: [*core, &fx github.com/ratecard/ratecard/functions/internal/fx/]}
        delivery-stands-alone:
          {list-mode: lax, deny: *others, files: ["${base-path}/functions/internal/delivery/**", "!$test"], allow: [*core, *fx, github.com/ratecard/ratecard/functions/internal/delivery/]}
        freight-stands-alone:
          {list-mode: lax, deny: *others, files: ["${base-path}/functions/internal/freight/**", "!$test"], allow: [*core, *fx, github.com/ratecard/ratecard/functions/internal/freight/]}
        stay-stands-alone:
          {list-mode: lax, deny: *others, files: ["${base-path}/functions/internal/stay/**", "!$test"], allow: [*core, *fx, github.com/ratecard/ratecard/functions/internal/stay/]}
        retail-stands-alone:
          {list-mode: lax, deny: *others, files: ["${base-path}/functions/internal/retail/**", "!$test"], allow: [*core, *fx, github.com/ratecard/ratecard/functions/internal/retail/]}
        booking-stands-alone:
          {list-mode: lax, deny: *others, files: ["${base-path}/functions/internal/booking/**", "!$test"], allow: [*core, *fx, github.com/ratecard/ratecard/functions/internal/booking/]}
        tariff-stands-alone:
          {list-mode: lax, deny: *others, files: ["${base-path}/functions/internal/tariff/**", "!$test"], allow: [*core, *fx, github.com/ratecard/ratecard/functions/internal/tariff/]}
        functions-have-no-commands:
          files: ["${base-path}/functions/**", "!**/functions/cmd/**", "!**/internal/cli/**", "!**/internal/demo/**", "!**/internal/testing/**", "!$test"]
          deny:
            - {pkg: github.com/ratecard/ratecard/functions/internal/cli, desc: a deployed function links no command}
            - {pkg: github.com/ratecard/ratecard/functions/internal/demo, desc: a deployed function links no demo}
        the-product-has-no-test-program:
          files: ["${base-path}/functions/**", "!**/cmd/rungcp/**", "!**/cmd/study/**", "!**/internal/testing/**", "!$test"]
          deny: [{pkg: github.com/ratecard/ratecard/functions/internal/testing, desc: only tests and their programs use these}]
    exhaustive:
      default-signifies-exhaustive: true
    forbidigo:
      analyze-types: true
      forbid:
        - {pattern: '^time\.(Now|Since|Until)$', msg: pricers are given the time}
        - {pattern: '^(money\.Decimal\.Float64|float(32|64))$', msg: no float touches money}
  exclusions:
    presets: [std-error-handling]
    rules:
      - {linters: [forbidigo], path-except: ^shared/}
      - {linters: [forbidigo], path: '_test\.go$'}
      - {linters: [forbidigo], path: ^shared/(elasticity/|experiment/results\.go|internal/stats/|geo/|calibrate/|freight/traffic\.go|document/|money/decimal\.go), text: no float touches money}

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/ratecard/ratecard]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
