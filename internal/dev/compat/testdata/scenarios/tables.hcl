# Synthetic. Long and wide tables, with the defaults for measures and the objective.
table "bom" {
  file      = "bom.csv"
  columns   = { product = "Model", part = "Piece", quantity = "Each" }
  encoding  = "utf-8"
  separator = ";"
  decimal   = ","
}
table "times" { file = "times.tsv" }
table "demand" { file = "demand.csv" }
table "products" { file = "products.csv" }

demand "tuesday" { previous = ["007"] }

sequencer "goal_chasing_1" {}
sequencer "miltenburg_1" {}
