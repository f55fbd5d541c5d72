line {
  cycle_time = "10m"
  window     = "12m"
  start      = "2026-03-02 06:00"
  time_zone  = "Europe/Prague"
  closed     = ["2026-03-03"]

  shift "short" {
    from = "06:00"
    to   = "07:00"
  }
}

table "bom" {
  file       = "bom.csv"
  quantities = "per_parent"
}
table "times" { file = "times.csv" }
table "orders" { file = "orders.csv" }
table "supply" { file = "supply.csv" }

station "glazing" {
  crew   = 2
  policy = "skip"
  window = "24m"
}
station "seats" {
  setup {
    attribute = "body"
    time      = 30
    times     = { panel = { crew = "2m" } }
  }
}

rule "late" {
  type      = "position"
  latest    = "due"
  lead_time = "5m"
}
rule "heavy" {
  type             = "ratio"
  when             = "sunroof = yes or body <> panel"
  at_most          = 1
  of               = 2
  forgive_previous = true
}
rule "panels_a_shift" {
  type  = "quantity"
  where = { body = "panel" }
  every = "shift"
  max   = 3
}
rule "early_crews" {
  type  = "quantity"
  where = { body = "crew" }
  from  = 1
  to    = 3
  min   = 2
}
rule "racks" {
  type        = "run"
  attribute   = "body"
  multiple_of = 2
}
rule "precedence" {
  where  = { body = "bus" }
  before = { body = "crew" }
}
rule "shortage" {}

measure "part_variance" {}
measure "helper_calls" {}
measure "setup_time" {}
measure "drift" {}
measure "line_length" {}

sequencer "given" {}
