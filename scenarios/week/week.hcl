# A synthetic bank of 900 orders, for two lines and a week. docs/how-to/horizon.md walks through it.

table "orders" { file = "bank.csv" }
table "supply" { file = "supply.csv" }

horizon {
  from    = "2026-03-02"
  to      = "2026-03-06"
  release = "ready"
  due     = "due"
  weight  = "priority"

  line "north" { scenario = "north.hcl" }
  line "south" {
    scenario = "south.hcl"
    where    = { drive = "diesel" }
  }
}

check "few_late" {
  condition = scores.late_orders <= 10
  message   = "${scores.late_orders} units are late."
}
