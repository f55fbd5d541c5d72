# The synthetic van plant, planned every morning from its database. docs/how-to/mornings.md walks through it.

variable "plant" { default = "sqlite:plant.db" }
variable "frozen" { default = 2 }

table "orders" {
  database = var.plant
  query    = "select * from orders order by 1"
}
table "actuals" {
  database = var.plant
  query    = "select * from launches order by time"
}
table "supply" {
  database = var.plant
  query    = "select * from supply order by time"
}

horizon {
  from      = "2026-03-02"
  days      = 5
  frozen    = var.frozen
  published = "plans"
  release   = "ready"
  weight    = "priority"

  line "north" { scenario = "north.hcl" }
  line "south" {
    scenario = "../south.hcl"
    where    = { drive = "diesel" }
  }
}

part "engine" {
  supplier  = "Engine works"
  station   = "marriage"
  container = 6
  lead_time = "2h"
}
part "battery module" {
  supplier  = "Cell works"
  station   = "marriage"
  container = 48
  lead_time = "3h"
}

publish "plan" {
  database = var.plant
  table    = "sequence"
}
publish "calloffs" { folder = "suppliers" }
publish "lineside" { file = "lineside.xlsx" }
