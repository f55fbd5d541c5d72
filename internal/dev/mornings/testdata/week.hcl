variable "frozen" { default = 2 }

table "orders" { file = "orders.csv" }
table "actuals" { file = "actuals.csv" }
table "supply" {
  file    = "supply.csv"
  repeats = "add"
}

horizon {
  from      = "2026-03-02"
  days      = 5
  frozen    = var.frozen
  published = "plans"

  line "north" { scenario = "north.hcl" }
  line "south" {
    scenario = "south.hcl"
    where    = { product = "D" }
  }
}
