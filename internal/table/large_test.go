package table

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// smallestPiece is the least text that package grid gives a core of its own.
const smallestPiece = 1 << 20

// largeBOM has names of every length, in no order, and lines that repeat.
func largeBOM() (text string, want map[[2]string]float64) {
	random := rand.New(rand.NewPCG(1, 2))
	var lines strings.Builder
	lines.WriteString("product;part;quantity\n")
	want = map[[2]string]float64{}
	for lines.Len() < 3*smallestPiece {
		product, part := random.IntN(1+random.IntN(4000)), random.IntN(5000)
		pair := [2]string{fmt.Sprint("V", product), fmt.Sprintf("%0*d-part"[:4+part%6], part%24, part)}
		quantity := 1 + random.IntN(4)
		fmt.Fprintf(&lines, "%s;%s;%d\n", pair[0], pair[1], quantity)
		want[pair] += float64(quantity)
	}
	return lines.String(), want
}

func TestPiecesAddUpToTheWhole(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	text, want := largeBOM()
	read, err := Read("bom", headed.Source{Path: textFile(t, text), Repeats: "add"})
	check(t, err)
	matrix := read.Matrix
	got := map[[2]string]float64{}
	for i, uses := range matrix.Rows {
		for k, use := range uses {
			if k > 0 && uses[k-1].Part >= use.Part {
				t.Fatalf("row %d does not rise", i)
			}
			got[[2]string{matrix.Products[i].Text, matrix.Items[use.Part].Text}] = use.Quantity
		}
	}
	if !maps.Equal(got, want) {
		t.Error("the quantities differ from a plain count")
	}
	lines := strings.Split(text, "\n")
	for i, product := range matrix.Products {
		if !strings.HasPrefix(lines[product.At.Row-1], product.Text+";") || i > 0 && product.At.Row <= matrix.Products[i-1].At.Row {
			t.Fatalf("%s is out of order, or not in line %d", product.Text, product.At.Row)
		}
	}
}

func TestPiecesDoNotJudgeAlone(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	const header, filler = "product,part,quantity\n", "F,filler,0\n"
	const count = smallestPiece / len(filler)
	half, tall := strings.Repeat(filler, count), strings.Repeat("B,x,1\n", 1000)
	runAll(t, map[string]reading{
		"a late decimal comma": {kind: "bom", text: header + "A,x,1.200\n" + half + half + "A,y,\"0,5\"\n", want: "A: x=1200 y=0.5; F:"},
		"a late fault":         {kind: "bom", text: header + half + half + "A,y,?\n", fault: words(fmt.Sprint("cell C", 2*count+2))},
		"a cut inside quotes":  {kind: "bom", text: header + half + "A,\"" + tall + "y\",1\n" + half, want: "F:; A: " + tall + "y=1"},
	})
}
