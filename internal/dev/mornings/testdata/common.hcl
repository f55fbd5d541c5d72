line { cycle_time = "15m" }

part "battery" {}
product "D" { parts = {} }
product "E" { parts = { battery = 1 } }

rule "sunroof" {
  type    = "spacing"
  where   = { sunroof = "yes" }
  min_gap = 2
  hard    = true
}
rule "lift" {
  type    = "ratio"
  where   = { product = "E" }
  at_most = 2
  of      = 4
  hard    = true
}
rule "towbars" {
  type  = "quantity"
  where = { towbar = "yes" }
  every = "shift"
  max   = 5
  hard  = true
}
rule "paint" {
  type      = "run"
  attribute = "colour"
  max       = 6
  hard      = true
}
rule "colour_changes" {
  type      = "changeover"
  attribute = "colour"
}

sequencer "local_search" {
  iterations = 5000
  time_limit = "2s"
}
