# Part structure j (Table 28), for 15 products.
# It is moderate: few parts are shared, and quantities vary.

include = ["study.hcl"]

table "bom" { file = "tables/structure_j.csv" }
table "demand" { file = "tables/demand_15.csv" }
