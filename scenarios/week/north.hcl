# The main line: 120 vans a day, of any kind. It has no demand, since the horizon gives it one for each day.

include = ["common.hcl"]

line {
  shift "early" {
    from = "06:00"
    to   = "14:00"
    days = ["mon", "tue", "wed", "thu", "fri"]
  }
  break "lunch" {
    from = "10:00"
    to   = "10:30"
  }
}

table "previous" { file = "../plant/previous.csv" }

rule "battery_lift" {
  type    = "ratio"
  where   = { drive = "electric" }
  at_most = 2
  of      = 4
  hard    = true
}
