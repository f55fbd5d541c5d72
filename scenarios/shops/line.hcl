# A synthetic car plant with three shops. docs/how-to/shops.md explains it.

line {
  cycle_time = 120
  window     = 150
  start      = "2026-03-03 06:00"

  shift "day" {
    from = "06:00"
    to   = "14:00"
    days = ["mon", "tue", "wed", "thu", "fri"]
  }
}

shop "body" {}
shop "paint" {
  buffer { places = 8 }
}
shop "assembly" {
  buffer {
    lanes = 4
    depth = 5
  }
}

table "times" { file = "times.csv" }

# The other stations are in the last shop.
station "framing" { shop = "body" }
station "top coat" { shop = "paint" }

rule "jig_changes" {
  type      = "changeover"
  attribute = "product"
  shop      = "body"
}
rule "colour_changes" {
  type      = "changeover"
  attribute = "colour"
  shop      = "paint"
}
rule "sunroofs" {
  type    = "spacing"
  where   = { sunroof = "yes" }
  min_gap = 1
  hard    = true
}

measure "work_overload" {}
measure "variance" {}

objective {
  minimize = { colour_changes = 30, jig_changes = 10, work_overload = 1, variance = 1 }
}

sequencer "auto" { time_limit = "2s" }
