# A synthetic line with a store before paint, and lanes before assembly.
line {
  cycle_time = 1800
  window     = 2000
  start      = "2026-03-03 06:00"
  shift "day" {
    from = "06:00"
    to   = "12:00"
  }
}
shop "body" {}
shop "paint" {
  buffer { places = 3 }
}
shop "assembly" {
  buffer {
    lanes = 2
    depth = 3
    fill  = 4
  }
}
station "booth" { shop = "paint" }
station "roof" {}
product "VAN" { times = { booth = 1500, roof = 1700 } }
product "BUS" { times = { booth = 2000, roof = 1900 } }

rule "jigs" {
  type      = "changeover"
  attribute = "product"
  shop      = "body"
}
rule "colours" {
  type      = "changeover"
  attribute = "colour"
  shop      = "paint"
}
rule "batch" {
  type      = "run"
  attribute = "colour"
  max       = 3
  shop      = "paint"
  hard      = true
}
rule "roof_gap" {
  type    = "spacing"
  where   = { sunroof = "yes" }
  min_gap = 1
  hard    = true
}
measure "work_overload" { shop = "paint" }
objective { minimize = { colours = 300, jigs = 100, work_overload = 1 } }
sequencer "auto" { iterations = 3000 }
