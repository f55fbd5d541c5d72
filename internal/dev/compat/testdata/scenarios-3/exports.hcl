line {
  cycle_time = "2h"
  start      = "2026-03-06 06:00"

  shift "early" {
    from = "06:00"
    to   = "14:00"
    days = ["mon", "tue", "wed", "thu", "fri"]
  }
  shift "saturday" {
    from  = "06:00"
    to    = "10:00"
    dates = ["2026-03-07"]
  }
  downtime "repair" {
    from = "2026-03-06 08:00"
    to   = "2026-03-06 10:00"
  }
}

table "orders" { file = "orders.csv" }
table "bom" { file = "bom.csv" }
table "supply" {
  file    = "supply.csv"
  arrives = "06:00"
}

measure "part_variance" {}
sequencer "given" {}
