# Synthetic. An order list under every type of rule.
table "orders" {
  file   = "orders.csv"
  demand = "day"
}
table "previous" {
  file   = "previous.csv"
  demand = "day"
}

sequencer "given" {}
sequencer "batch" {}

rule "sunroofs" {
  type     = "ratio"
  where    = { sunroof = "yes" }
  at_most  = 1
  of       = 3
  count    = "windows"
  open_end = true
}
rule "easy_ones" {
  type     = "ratio"
  where    = { product = ["B"] }
  at_least = 1
  of       = 2
}
rule "gaps" {
  type    = "spacing"
  where   = { product = "A" }
  min_gap = 2
}
rule "paint_runs" {
  type       = "run"
  attribute  = "colour"
  min        = 2
  max        = 2
  carry_over = true
}
rule "paint_changes" {
  type      = "changeover"
  attribute = "colour"
  costs     = { red = { blue = 5 } }
}
rule "after_sunroof" {
  type     = "follow"
  where    = { sunroof = "yes" }
  must_not = { colour = "blue" }
}
rule "after_blue" {
  type  = "follow"
  where = { colour = "blue" }
  must  = { product = "B" }
}
rule "due" {
  type     = "position"
  earliest = 1
  latest   = "due"
}
rule "per_shift" {
  type  = "quantity"
  where = { product = "A" }
  every = 3
  min   = 1
  max   = 2
  hard  = true
}
rule "colours" {
  type      = "spread"
  attribute = "colour"
}
