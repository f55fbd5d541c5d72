# A morning's 72 orders, each shop in an order of its own.

include = ["line.hcl"]

table "orders" {
  file   = "orders.csv"
  demand = "tuesday"
}

# Paint ended Monday on red.
table "previous" {
  file = "painted.csv"
  shop = "paint"
}
