# The plans were published with none.csv, and then with monday.csv, when the painted order 05 was held back until April.
# So only the second workbook knows that it is painted, and what the shops had built before.
variable "actuals" { default = "tuesday.csv" }

table "orders" { file = "orders.csv" }
table "actuals" { file = var.actuals }

line {
  cycle_time = "2h"
  shift "day" {
    from = "06:00"
    to   = "14:00"
  }
}

shop "body" {}
shop "paint" {
  buffer { places = 2 }
}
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
  where   = { sunroof = "yes" }
  min_gap = 1
  hard    = true
}
objective { minimize = { colour_changes = 1 } }

sequencer "auto" { iterations = 20000 }

horizon {
  from      = "2026-03-02"
  days      = 3
  published = "plans"
  release   = "release"
}
