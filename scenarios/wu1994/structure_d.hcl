# Part structure d (Table 22), for 5 products.
# It is complex: most products use most parts, in varying quantities.

include = ["study.hcl"]

table "bom" { file = "tables/structure_d.csv" }
table "demand" { file = "tables/demand_5.csv" }
