# The plans were published with none.csv, and then with monday.csv.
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

sequencer "given" {}

horizon {
  from      = "2026-03-02"
  days      = 3
  frozen    = 2
  published = "plans"
}
