# Part structure a (Table 19), for 5 products.
# It is simple: no two products share a part.

include = ["study.hcl"]

table "bom" { file = "tables/structure_a.csv" }
table "demand" { file = "tables/demand_5.csv" }
