# A synthetic day of twelve orders. As they are listed, it keeps its hard rule.
line {
  cycle_time = 60
  window     = 75
  start      = "2026-03-02 06:00"
}
table "orders" { file = "orders.csv" }
station "roof" {}
product "VAN" { times = { roof = 50 } }
product "BUS" { times = { roof = 72 } }

rule "roof_gap" {
  type    = "spacing"
  where   = { sunroof = "yes" }
  min_gap = 2
  hard    = true
}
rule "paint" {
  type      = "changeover"
  attribute = "colour"
}
measure "work_overload" {}
measure "variance" {}
sequencer "listed" { type = "given" }
