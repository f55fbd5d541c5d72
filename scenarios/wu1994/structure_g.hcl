# Part structure g (Table 25), for 10 products.
# It is moderate: few parts are shared, and quantities vary.

include = ["study.hcl"]

table "bom" { file = "tables/structure_g.csv" }
table "demand" { file = "tables/demand_10.csv" }
