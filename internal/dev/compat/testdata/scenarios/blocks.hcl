# Synthetic. Every block and argument that holds data, and every measure.
include = ["common.hcl"]

variable "lots" {
  type    = number
  default = 2
}

locals {
  vans = max(1, var.lots)
}

station "body" { window = 75 }
station "trim" {}

part "bolt" {
  weight    = 2
  station   = "body"
  lead_time = "2h"
  container = 5
}
part "glue" { lead_time = 90 }
part "door" { parts = { bolt = 2 } }

product "car" {
  parts      = { door = 2, glue = 0.5 }
  times      = { body = 55, trim = 71.5 }
  attributes = { colour = "red" }
}
product "van" {
  parts      = { bolt = 1, glue = 2 }
  times      = { body = 78, trim = 40 }
  attributes = { colour = "white" }
}

demand "monday" {
  units    = { car = 2 * var.lots, van = local.vans }
  previous = ["van"]
  frozen   = ["car"]
}

sequencer "goal_chasing_1" { time_limit = "10m" }
sequencer "goal_chasing_2" {}
sequencer "time_spread" {}
sequencer "workload_chasing" {}
sequencer "quick_and_dirty" { seeds = [1, 2] }
sequencer "miltenburg_1" {}
sequencer "miltenburg_3_h1" {}
sequencer "miltenburg_3_h2" { iterations = 100 }
sequencer "lots" {
  type         = "batch"
  repeat_cycle = true
}
sequencer "given" {
  options = { sequence = ["car", "van", "van", "car", "car", "car"] }
}

measure "goal_chasing_d" {}
measure "weighted_d" {}
measure "time_spread" {}
measure "variance" {}
measure "part_variance" {}
measure "workload_variance" {}
measure "max_deviation" {}
measure "max_part_deviation" {}
measure "overload" { type = "work_overload" }
measure "idle_time" {}
measure "stability" { sequence = ["car", "car", "van", "car", "van", "car"] }

objective { minimize = { overload = 1, variance = 0.5 } }
objective { minimize = { part_variance = 1 } }

check "level" {
  condition = scores.max_deviation <= 3
  message   = "A product strays too far."
}
