# Synthetic orders with quantities, whose parts depend on their options, behind a frozen start.
table "orders" { file = "lots.csv" }
table "bom" { file = "lots_bom.csv" }
demand "lots" { frozen = ["9002", "9001"] }

rule "crews" {
  type    = "ratio"
  when    = "Body = crew"
  at_most = 1
  of      = 2
  hard    = true
}
measure "part_variance" {}
measure "variance" {}
measure "stability" { sequence = ["9001", "9001", "9003", "9002", "9004"] }
objective { minimize = { part_variance = 1, variance = 1, stability = 0.5 } }
sequencer "batch" {}
