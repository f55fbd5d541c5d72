line {
  cycle_time = 3600
  shift "day" {
    from = "06:00"
    to   = "10:00"
  }
}
rule "roof_gap" {
  type    = "spacing"
  where   = { sunroof = "yes" }
  min_gap = 2
  hard    = true
}
rule "paint" {
  type      = "changeover"
  attribute = "colour"
}
sequencer "local_search" { iterations = 500 }
