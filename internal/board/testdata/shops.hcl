include = ["shops_line.hcl"]
table "orders" { file = "orders.csv" }
