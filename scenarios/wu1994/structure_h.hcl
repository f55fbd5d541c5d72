# Part structure h (Table 26), for 10 products.
# It is complex: most products use most parts, in varying quantities.

include = ["study.hcl"]

table "bom" { file = "tables/structure_h.csv" }
table "demand" { file = "tables/demand_10.csv" }
