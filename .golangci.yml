version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    depguard:
      # What each folder may import of our own, as CONTRIBUTING.md maps it. Tests may import anything.
      rules:
        base:
          files: ["${config-path}/internal/base/**", "!$test"]
          list-mode: lax
          deny: &ours [{ pkg: github.com/mmsrun/mmsrun, desc: "the map in CONTRIBUTING.md says what a folder may import" }]
          allow:
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/internal/base/
        framework:
          files: ["${config-path}/framework/**", "!**/framework/scenario/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/framework/evaluator
            - github.com/mmsrun/mmsrun/internal/base/
        builtin:
          files: ["${config-path}/builtin/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/builtin/
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/framework/evaluator
            - github.com/mmsrun/mmsrun/internal/base/
        read:
          files: ["${config-path}/internal/read/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/framework/evaluator
            - github.com/mmsrun/mmsrun/framework/runner
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/read/
        cells:
          files: ["${config-path}/internal/read/grid/**", "${config-path}/internal/read/fault/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/read/fault
            - github.com/mmsrun/mmsrun/internal/read/grid/
        columns:
          files: ["${config-path}/internal/read/headed/**", "${config-path}/internal/read/table/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/internal/read/table/
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/read/condition
            - github.com/mmsrun/mmsrun/internal/read/fault
            - github.com/mmsrun/mmsrun/internal/read/grid$
            - github.com/mmsrun/mmsrun/internal/read/headed
        plugin:
          files: ["${config-path}/internal/plugin/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/builtin$
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/framework/evaluator
            - github.com/mmsrun/mmsrun/framework/runner
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/plugin/
        run:
          files: ["${config-path}/internal/run/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/framework/evaluator
            - github.com/mmsrun/mmsrun/framework/runner
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/plugin/
            - github.com/mmsrun/mmsrun/internal/run/
        horizon:
          files: ["${config-path}/internal/horizon/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/framework/evaluator
            - github.com/mmsrun/mmsrun/framework/runner
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/horizon/
        load:
          files: ["${config-path}/internal/load/**", "${config-path}/framework/scenario/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/framework/evaluator
            - github.com/mmsrun/mmsrun/framework/runner
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/horizon$
            - github.com/mmsrun/mmsrun/internal/load
            - github.com/mmsrun/mmsrun/internal/plugin/
            - github.com/mmsrun/mmsrun/internal/read/
            - github.com/mmsrun/mmsrun/internal/run/jobspec
        write:
          files: ["${config-path}/internal/write/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/framework/evaluator
            - github.com/mmsrun/mmsrun/framework/runner
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/horizon$
            - github.com/mmsrun/mmsrun/internal/write/
        start:
          files: ["${config-path}/internal/start/**", "!**/template/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/read/
            - github.com/mmsrun/mmsrun/internal/start/
        board:
          files: ["${config-path}/internal/board/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/framework/evaluator
            - github.com/mmsrun/mmsrun/framework/runner
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/board/
            - github.com/mmsrun/mmsrun/internal/horizon$
            - github.com/mmsrun/mmsrun/internal/load$
            - github.com/mmsrun/mmsrun/internal/plugin/portable
            - github.com/mmsrun/mmsrun/internal/read/
            - github.com/mmsrun/mmsrun/internal/write/
        shipped:
          files: ["!**/internal/dev/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: github.com/mmsrun/mmsrun/internal/dev/, desc: "nothing that is shipped may need our own tools" }]
    misspell:
      # Headers in other languages.
      ignore-rules: [commandes, descripcion, producto, produktion, quantite]
    errcheck:
      # What goes to a terminal has nowhere else to report its failure.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
