package load

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mmsrun/mmsrun/builtin"
)

// export copies the folder of a synthetic export, by its number.
func export(t *testing.T, number string) string {
	t.Helper()
	found, _ := filepath.Glob("testdata/exports/" + number + "-*")
	if len(found) != 1 {
		t.Fatalf("export %s is %v", number, found)
	}
	folder := t.TempDir()
	check(t, os.CopyFS(folder, os.DirFS(found[0])))
	return folder
}

// open takes the export's own scenario, or drafts one for its tables, with no edit.
func open(t *testing.T, files string) string {
	number, names, _ := strings.Cut(files, " ")
	folder := export(t, number)
	if strings.HasSuffix(names, ".hcl") {
		return filepath.Join(folder, names)
	}
	return draft(t, folder, strings.Fields(names)...)
}

func TestExportsGiveTheirRightValues(t *testing.T) {
	const carts, tyresAndDecks = "AXLE 12, DECK 7, TYRE 24", "DECK 7, TYRE 24"
	for files, want := range map[string]string{
		"01 bom.csv":                        "AXLE 5, DECK 3, TYRE 10",
		"02 bom.csv demand.csv":             carts,
		"03 CART-S.csv":                     "AXLE 2, DECK 1, TYRE 4",
		"04 bom.csv demand.csv":             carts,
		"05 bom.csv demand.csv":             "BELL 3, TYRE 24",
		"07 bom.csv demand.csv":             tyresAndDecks,
		"08 routing.csv demand.csv":         "TRIM 480, WELD 630",
		"09 routing.csv demand.csv":         "TRIM 318, WELD 306",
		"10 bom.csv demand.csv":             "SHEET 6",
		"11 s.hcl":                          "5001 24, 5002 7",
		"12 times.csv":                      "10 180, 20 180, 30 165, 40 186",
		"13 plan.csv":                       "CART-L 20, CART-S 30",
		"14 plan.csv":                       "CART-L 20, CART-S 30",
		"15 bom.csv demand.csv":             "TRACK 4, TYRE 12",
		"16 s.hcl":                          tyresAndDecks,
		"16 bom.csv":                        "DECK 3, TYRE 10",
		"17 s.hcl":                          "51 24",
		"17 null.hcl":                       "51 24",
		"17 null.csv":                       "51 10",
		"18 orders.csv":                     "CART-L 2, CART-S 4",
		"19 bom2.csv demand.csv":            "M1 24, M2 3",
		"19 bom_master.csv demand.csv":      "M1 24, M2 3",
		"20 bom.csv":                        "51 10",
		"20 bom2.csv":                       "DECK 1, TYRE 10",
		"21 lines.csv":                      "TYRE 10",
		"22 demand_forecast.csv":            "CART-L 2, CART-S 3",
		"25 s.hcl":                          "100nF 10, 10k 5",
		"25 board_a.csv":                    "100nF 2, 10k 1",
		"26 bom.csv routing.csv orders.csv": "HITCH 1, REAR 260, ROOF 195, ROOF-GLASS 1, ROOF-PLAIN 3, SEAT 14",
		"31 control.hcl,me.hcl,runtimeunit.hcl,timeuom.hcl,un.hcl,unidad.hcl,unita.hcl,units.hcl,me.csv,timeuom.csv": "body 90",
		"32 corner.hcl,suffix.hcl,corner.csv,suffix.csv":                                                             "body 90, trim 120",
		"32 format.hcl,format.xlsx":                  "body 90",
		"32 remark.hcl":                              "body 5400, trim 1.2",
		"33 base.hcl,per100.hcl,base.csv,per100.csv": "body 57",
		"34 auftragsmenge.hcl,control.hcl,gesamtmenge.hcl,planned.hcl,target.hcl,total.hcl,total.csv": "unit 8",
		"35 footer.hcl,se16.hcl,footer.xlsx,se16.txt":                                                 "unit 2",
		"35 sqlcmd.hcl":              "Coupe 1, Sedan 1",
		"37 base-de.hcl,base-en.hcl": "rivet 2.5005",
		"37 control.hcl":             "rivet 25.005",
		"39 duration.hcl":            "body 58",
		"40 latin1.hcl,lowercase.hcl,rowtwice.hcl,utf16.hcl": "body 58",
		"41 list.hcl,list.txt":                               "rivet 1000",
		"42 div.hcl,meta.hcl,style.hcl,utf16.hcl,div.xls":    "rivet 2",
		"45 s.hcl": "A 3",
	} {
		number, alternatives, _ := strings.Cut(files, " ")
		for names := range strings.SplitSeq(alternatives, ",") {
			t.Run(number+" "+names, func(t *testing.T) {
				got, warnings, err := totals(t, open(t, number+" "+names))
				if got != want || warnings != "" && !strings.HasSuffix(names, ".hcl") {
					t.Errorf("got %q, want %q\n%v\n%s", got, want, err, warnings)
				}
			})
		}
	}
}

func TestExportsThatMustStop(t *testing.T) {
	for files, want := range map[string]string{
		"06 bom.csv demand.csv": "more than one set of lines",
		"20 s.hcl":              `columns = { part = "ingredient" }`,
		"23 materials.csv":      "consumed as negative",
		"36 merged.hcl":         "cell B3: The cell is merged",
		"42 xml16.hcl":          "empty",
		"43 na.hcl":             `(cell B3): The cell holds the error "#N/A"`,
	} {
		if _, _, err := totals(t, open(t, files)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", files, err, want)
		}
	}
}

func TestExportsWithOneEdit(t *testing.T) {
	for _, c := range []struct{ files, old, replacement, want string }{
		{"06 bom.csv demand.csv", `# where = { "Alternative BOM" = "1", Plant = "1000" }`, `where = { "Alternative BOM" = "1", Plant = "1000" }`, "TYRE 24"},
		{"24 s.hcl", "weight = 1", "explode = false", "BOLT 48, PACK 3, TYRE 24"},
		{"02 bom.csv demand.csv", `file = "bom.csv"`, "file = \"bom.csv\"\nquantities = \"per_parent\"", "AXLE 12, DECK 7, TYRE 24"},
	} {
		path := open(t, c.files)
		edit(t, path, c.old, c.replacement)
		if got, _, err := totals(t, path); got != c.want {
			t.Errorf("%s: got %q, want %q: %v", c.files, got, c.want, err)
		}
	}
}

func TestValidityFollowsTheLinesStart(t *testing.T) {
	for start, want := range map[string]string{"2025-06-30": "BELL-OLD 3, TYRE 27", "2025-07-01": "BELL 3, TYRE 24"} {
		path := filepath.Join(export(t, "05"), "s.hcl")
		check(t, os.WriteFile(path, []byte(`table "bom" { file = "bom.csv" }
table "demand" { file = "demand.csv" }
line { start = "`+start+` 22:00" }`), 0o600))
		if got, _, err := totals(t, path); got != want {
			t.Errorf("on %s: got %q, want %q: %v", start, got, want, err)
		}
	}
}

func TestOrdersKeepTheirNumbersAndAttributes(t *testing.T) {
	for files, want := range map[string]string{
		"18 orders.csv": "9001red 9001red 9001red 9002blue 9002blue 9003blue", "38 hash.hcl": "123-456red", "38 locale.hcl": "00101red",
	} {
		campaign, err := Load(t.Context(), builtin.NewRegistry(), []string{open(t, files)}, Options{})
		check(t, err)
		var got []string
		for _, unit := range campaign.Cases[0].Problem.Orders {
			got = append(got, unit.Order+unit.Attributes["Colour"])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", files, got, want)
		}
	}
}
