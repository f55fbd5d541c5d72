# What both lines of the synthetic van plant have in common.

variable "search_time" {
  description = "How long to search for each day's sequence"
  default     = "500ms"
}

line {
  cycle_time = 225
  window     = 290
  time_zone  = "Europe/Prague"
}

table "products" { file = "../plant/products.csv" }
table "bom" { file = "../plant/bom.csv" }
table "times" { file = "../plant/times.csv" }

part "bolt M12" { weight = 0.01 }

rule "sunroof_gap" {
  type    = "spacing"
  where   = { sunroof = "yes" }
  min_gap = 2
  hard    = true
}
rule "paint_purge" {
  type       = "run"
  attribute  = "colour"
  max        = 15
  carry_over = true
  hard       = true
}
rule "colour_changes" {
  type      = "changeover"
  attribute = "colour"
}

objective {
  minimize = { work_overload = 1, colour_changes = 30, part_variance = 0.1 }
}

sequencer "auto" { time_limit = var.search_time }
