package grid

import "testing"

var texts = map[string]example{
	"SAP": {
		"20.12.2026  List  1\n---------\n|a  |b  |\n|-------|\n|x|y|5\" |\n---------\n\f20.12.2026  List  2\n---------\n|a  |b  |\n|-------|\n|   |-  |\n---------\nPage 2 of 2\n",
		"1:20.12.2026  List  1 3:a|b 5:x|y|5\" 9:a|b 11:|- 13:Page 2 of 2",
	},
	"another title": {"Plant 10\n|a|b|\n|---|\n|1|2|\nPlant 20\n|3|4|\n", "1:Plant 10 2:a|b 4:1|2 5:Plant 20 6:3|4"},
	"boxed title":   {"-------\n|List |\n|of us|\n|today|\n-------\n|a |b |\n|1 |2 |\n", "2:List 3:of us 4:today 6:a|b 7:1|2"},
	"one column":    {"+---+\n| a |\n+---+\n| 1 |\n+---+\n", "2:a 4:1"},
	"mysql":         {"+---+------+\r\n| a | b    |\r\n+===+======+\r\n| 1 | #N/A |\r\n+---+------+\r\n", "2:a|b 4:1|e=#N/A"},
	"psql":          {" a | b\n---+---\n 1 |\n(1 row)\n", "1:a|b 3:1| 4:(1 row)"},
	"psql in lines": {" a │ b\n───┼───\n   │ 2\n 1 │\n", "1:a|b 3:|2 4:1|"},
	"box":           {"┌───┬───┐\n│ ä │ b │\n╞═══╪═══╡\n│ 1 │ 2 │\n└───┴───┘\n", "2:ä|b 4:1|2"},
	"Markdown":      {"| a | b |\n|-|:-:|\n| x\\|y | 2 |\n```\n", "1:a|b 3:x|y|2"},
	"sqlcmd": {
		"Order   Long name   Qty\n------- ----------- ---\n   1001 Größe 2, L    4\n        Coupe\n\n(2 rows affected)\n",
		"1:Order|Long name|Qty 3:1001|Größe 2, L|4 4:|Coupe| 6:(2 rows affected)",
	},
	"SQL*Plus": {"\nPART\t\tQTY\n---------- --------\nbolt\t\t  2\n\n1 row selected.\n", "2:PART|QTY 4:bolt|2 6:1 row selected."},
	"out of line": {
		"a    b\n---- --\nx    1\nlonger  2\n",
		"1:a|b 3:x|1 4:The line does not fit the columns that the dashes under the header mark. Align it, or export the table as CSV.",
	},
	"underlined title": {"Our bill\n--- ----\nproduct,part\nsedan,bolt\n", "1:Our bill 3:product|part 4:sedan|bolt"},
	"rules in CSV":     {"a,b\n--,-\n-,-\n'---,\n---,1\n\"====\",\n", "1:a|b 3:-|- 4:---| 5:---|1"},
	"bars, no rule":    {"|a|b|\n|1|2|\n", "1:|a|b| 2:|1|2|"},
	"errors":           {"a;b\n#N/A;\"#WERT!\"\n#1;N/A\n", "1:a|b 2:e=#N/A|e=#WERT! 3:#1|N/A"},
	"our plan":         {"scenario,demand,position,product\ns,d,1,#N/A\n", "1:scenario|demand|position|product 2:s|d|1|#N/A"},
}

func TestTexts(t *testing.T) { checkExamples(t, texts) }
func FuzzText(f *testing.F)  { fuzzExamples(f, texts) }
