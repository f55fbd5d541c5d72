line {
  cycle_time = "10m"
  start      = "2026-03-03 06:00"
}

table "orders" { file = "bodies.csv" }

shop "paint" {}
shop "assembly" {
  buffer {
    lanes = 2
    depth = 2
  }
}

rule "colour_changes" {
  type      = "changeover"
  attribute = "colour"
  shop      = "paint"
}
rule "sunroofs" {
  type    = "spacing"
  where   = { product = "sunroof" }
  min_gap = 1
  hard    = true
}

sequencer "given" {
  options = { sequence = ["1", "3", "2", "4"], shops = ["1 3 2 4", ""], lanes = ["", "1 2 1 2"] }
}
