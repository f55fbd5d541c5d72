# A synthetic line whose parts and times depend on options, with a setup and a late delivery.

line {
  cycle_time = 14400
  window     = 16000
  time_zone  = "Europe/Prague"
  start      = "2026-03-02 00:00"
}

table "bom" { file = "bom.csv" }
table "times" { file = "times.csv" }
table "orders" { file = "orders.csv" }
table "supply" { file = "supply.csv" }

station "trim" {
  setup {
    attribute = "body"
    time      = 900
    times     = { crew = { panel = 2000 } }
  }
}

rule "shortage" { hard = true }
rule "heavy" {
  type    = "ratio"
  when    = "sunroof = yes or body <> panel"
  at_most = 2
  of      = 3
}
measure "part_variance" {}
measure "work_overload" {}

sequencer "goal_chasing_1" {}
sequencer "local_search" {
  iterations = 20
  seeds      = [1, 2]
}

# It fits the whole list, and so no one day of a horizon.
sequencer "given" {
  options = { sequence = ["502", "502", "502", "503", "503", "503", "504", "504", "504", "505", "501", "501"] }
}
