# Part structure k (Table 29), for 15 products.
# It is complex: most products use most parts, in varying quantities.

include = ["study.hcl"]

table "bom" { file = "tables/structure_k.csv" }
table "demand" { file = "tables/demand_15.csv" }
