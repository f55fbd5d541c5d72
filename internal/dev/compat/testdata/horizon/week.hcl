line { cycle_time = "8h" }

table "orders" { file = "bank.csv" }

rule "roofs" {
  type    = "ratio"
  where   = { product = "sunroof" }
  at_most = 1
  of      = 2
  hard    = true
}

horizon {
  from = "2026-03-02"
  to   = "2026-03-03"
  due  = "due"
}
