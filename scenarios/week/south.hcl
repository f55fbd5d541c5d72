# The second line: 64 vans a morning, and none on Fridays.

include = ["common.hcl"]

line {
  shift "morning" {
    from = "06:00"
    to   = "10:00"
    days = ["mon", "tue", "wed", "thu"]
  }
}

rule "towbar_jig" {
  type    = "ratio"
  where   = { towbar = "yes" }
  at_most = 1
  of      = 4
  hard    = true
}
