# The main line, with this week's exceptions to its hours.

include = ["../north.hcl"]

line {
  shift "saturday" {
    from  = "06:00"
    to    = "10:00"
    dates = ["2026-03-07"]
  }
  downtime "press" {
    from = "2026-03-05 12:00"
    to   = "2026-03-05 14:00"
  }
}
