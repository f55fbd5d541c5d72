# Paint's order is given, and some of its units wait in the lanes.
table "orders" { file = "orders.csv" }
table "buffer" { file = "shops_buffer.csv" }
shop "paint" { given = true }
shop "assembly" {
  buffer {
    lanes = 2
    depth = 3
    fill  = 4
  }
}
rule "colours" {
  type      = "changeover"
  attribute = "colour"
}
sequencer "listed" { type = "given" }
