# Part structure b (Table 20), for 5 products.
# It is moderate: few parts are shared, and every quantity is 1.

include = ["study.hcl"]

table "bom" { file = "tables/structure_b.csv" }
table "demand" { file = "tables/demand_5.csv" }
