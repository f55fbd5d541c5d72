# Monday's 240 orders for the synthetic van plant, behind the last vans of Friday.

include = ["line.hcl"]

line { start = "2026-03-02 06:00" }

table "orders" {
  file   = "orders.csv"
  demand = "monday"
}
table "previous" { file = "previous.csv" }

variable "supply" {
  description = "The stock and the day's deliveries"
  default     = "supply.csv"
}
table "supply" { file = var.supply }

# First no late order. Then the rest, weighed against each other: a change of
# colour costs as much as 30 seconds of a helper's time.
objective {
  minimize = { late = 1 }
}
objective {
  minimize = { work_overload = 1, colour_changes = 30, part_variance = 0.1 }
}

# For comparison: the orders as they are listed.
sequencer "as_listed" { type = "given" }
