variable "takt" { default = "6h" }

line { cycle_time = var.takt }

table "orders" { file = "orders.csv" }

rule "roofs" {
  type    = "spacing"
  where   = { product = "sunroof" }
  min_gap = 1
  hard    = true
}

sequencer "given" {}

horizon {
  from = "2026-03-02"
  days = 3
}
