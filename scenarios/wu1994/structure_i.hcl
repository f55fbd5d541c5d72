# Part structure i (Table 27), for 15 products.
# It is moderate: few parts are shared, and every quantity is 1.

include = ["study.hcl"]

table "bom" { file = "tables/structure_i.csv" }
table "demand" { file = "tables/demand_15.csv" }
