line {
  cycle_time = 60
  window     = 70
  start      = "2026-03-02 13:56"

  shift "early" {
    from = "06:00"
    to   = "14:00"
    days = ["mon", "tue"]
  }
  break "meeting" {
    from = "13:58"
    to   = "13:59"
  }
}
