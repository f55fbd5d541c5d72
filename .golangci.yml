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
            - github.com/mmsrun/mmsrun/internal/base/
        framework:
          files: ["${config-path}/framework/**", "!**/framework/scenario/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework
            - github.com/mmsrun/mmsrun/internal/base/
        builtin:
          files: ["${config-path}/builtin/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/builtin/
            - github.com/mmsrun/mmsrun/framework
            - github.com/mmsrun/mmsrun/internal/base/
        table:
          files: ["${config-path}/internal/table/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework$
            - github.com/mmsrun/mmsrun/framework/calendar
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/table
        cells:
          files: ["${config-path}/internal/table/grid/**", "${config-path}/internal/table/fault/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/table/fault
            - github.com/mmsrun/mmsrun/internal/table/grid/
            - github.com/mmsrun/mmsrun/internal/table/heading
        scenario:
          files: ["${config-path}/internal/scenario/**", "${config-path}/framework/scenario/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework
            - github.com/mmsrun/mmsrun/internal/balance$
            - github.com/mmsrun/mmsrun/internal/balance$
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/cluster/jobspec
            - github.com/mmsrun/mmsrun/internal/plan$
            - github.com/mmsrun/mmsrun/internal/plugin/
            - github.com/mmsrun/mmsrun/internal/scenario/
            - github.com/mmsrun/mmsrun/internal/table
        plan:
          files: ["${config-path}/internal/plan/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/plan/
        balance:
          files: ["${config-path}/internal/balance/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework
            - github.com/mmsrun/mmsrun/internal/balance/
            - github.com/mmsrun/mmsrun/internal/base/
        report:
          files: ["${config-path}/internal/report/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework
            - github.com/mmsrun/mmsrun/internal/balance$
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/plan$
            - github.com/mmsrun/mmsrun/internal/report
            - github.com/mmsrun/mmsrun/internal/scenario/inspection
            - github.com/mmsrun/mmsrun/internal/scenario/outlet
            - github.com/mmsrun/mmsrun/internal/table/heading
        compare:
          files: ["${config-path}/internal/compare/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/plan$
            - github.com/mmsrun/mmsrun/internal/report$
            - github.com/mmsrun/mmsrun/internal/scenario/
        start:
          files: ["${config-path}/internal/start/**", "!**/template/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/start/
            - github.com/mmsrun/mmsrun/internal/table
        plugin:
          files: ["${config-path}/internal/plugin/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/builtin$
            - github.com/mmsrun/mmsrun/framework
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/plugin/
        cluster:
          files: ["${config-path}/internal/cluster/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/cluster/
            - github.com/mmsrun/mmsrun/internal/plugin/
        board:
          files: ["${config-path}/internal/board/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/mmsrun/mmsrun/framework
            - github.com/mmsrun/mmsrun/internal/base/
            - github.com/mmsrun/mmsrun/internal/board/
            - github.com/mmsrun/mmsrun/internal/compare$
            - github.com/mmsrun/mmsrun/internal/plan$
            - github.com/mmsrun/mmsrun/internal/plugin/portable
            - github.com/mmsrun/mmsrun/internal/report
            - github.com/mmsrun/mmsrun/internal/scenario/
            - github.com/mmsrun/mmsrun/internal/table
        cli:
          files: ["${config-path}/internal/cli/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: github.com/mmsrun/mmsrun/builtin, desc: "every command takes the registry that Main is given" }]
        shipped:
          files: ["!**/internal/dev/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: github.com/mmsrun/mmsrun/internal/dev/, desc: "nothing that is shipped may need our own tools" }]
    misspell:
      # Headers in other languages.
      ignore-rules: [commandes, descripcion, inventario, nowe, partiel, producto, produktion, quantite]
    errcheck:
      # What goes to a terminal has nowhere else to report its failure.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
