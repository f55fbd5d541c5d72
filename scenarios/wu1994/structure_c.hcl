# Part structure c (Table 21), for 5 products.
# It is moderate: few parts are shared, and quantities vary.

include = ["study.hcl"]

table "bom" { file = "tables/structure_c.csv" }
table "demand" { file = "tables/demand_5.csv" }
