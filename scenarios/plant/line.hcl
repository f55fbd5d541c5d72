# A synthetic van plant: what stays the same from day to day. docs/how-to/day.md walks through it.

variable "search_time" {
  description = "How long to search for a sequence"
  default     = "3s"
}

line {
  cycle_time = 225
  window     = 290
  time_zone  = "Europe/Prague"
  closed     = ["2026-04-03", "2026-04-06", "2026-08-03 to 2026-08-14"]

  shift "early" {
    from = "06:00"
    to   = "14:00"
    days = ["mon", "tue", "wed", "thu", "fri"]
  }
  shift "late" {
    from = "14:00"
    to   = "22:00"
    days = ["mon", "tue", "wed", "thu", "fri"]
  }
  break "lunch" {
    from = "10:00"
    to   = "10:30"
  }
  break "supper" {
    from = "18:00"
    to   = "18:30"
  }
}

table "products" { file = "products.csv" }
table "bom" { file = "bom.csv" }
table "times" { file = "times.csv" }

station "seats" { window = 320 }

# The parts that are called off in containers. A bolt matters less than an engine.
part "engine" {
  station   = "marriage"
  container = 6
  lead_time = "2h"
}
part "battery module" {
  station   = "marriage"
  container = 48
  lead_time = "3h"
}
part "bench frame" {
  station   = "seats"
  container = 10
  lead_time = "90m"
}
part "bolt M12" { weight = 0.01 }

# What the line cannot do otherwise.
rule "sunroof_gap" {
  type    = "spacing"
  where   = { sunroof = "yes" }
  min_gap = 2
  hard    = true
}
rule "battery_lift" {
  type    = "ratio"
  where   = { drive = "electric" }
  at_most = 2
  of      = 4
  hard    = true
}
rule "paint_purge" {
  type       = "run"
  attribute  = "colour"
  max        = 15
  carry_over = true
  hard       = true
}

rule "shortage" { hard = true }

# What costs money or goodwill.
rule "late" {
  type      = "position"
  latest    = "due"
  lead_time = "30m" # from the launch to the lorry
}
rule "colour_changes" {
  type      = "changeover"
  attribute = "colour"
}

measure "work_overload" {}
measure "part_variance" {}

sequencer "auto" { time_limit = var.search_time }

check "on_time" {
  condition = scores.late == 0
  message   = "Orders miss their lorries by ${scores.late} positions in all."
}
