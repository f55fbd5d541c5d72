# Three days of twelve slots, which follow the plan that was last published.
include = ["shops_line.hcl"]
variable "from" { default = "2026-03-03" }
table "orders" { file = "shops_bank.csv" }
horizon {
  from        = var.from
  days        = 3
  due         = "due"
  empty_slots = 1
}
