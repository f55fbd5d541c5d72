package grid

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"iter"
	"math"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

// widest stands in for the readers of headers: it likes many rows of several cells.
func widest(rows iter.Seq[*Row]) []int {
	count := 0
	for _, r := range Head(rows, 0) {
		if r.Filled() > 1 {
			count++
		}
	}
	return []int{count}
}

// describe writes a grid as "1:a|b 2:c". A cell that is not text is led by its kind.
func describe(g *Grid) string {
	var rows []string
	for r := range g.Rows {
		cells := make([]string, len(r.Cells))
		for i, c := range r.Cells {
			cells[i] = []string{"", "n=", "b=", "d=", "c=", "e=", "u="}[c.Kind] + c.Text
			if c.Unit != "" {
				cells[i] += "(" + c.Unit + ")"
			}
			if c.Merged {
				cells[i] += "^"
			}
		}
		rows = append(rows, fmt.Sprintf("%d:%s%s", r.Number, strings.Join(cells, "|"), r.Broken))
	}
	return strings.Join(rows, " ") + strings.Repeat(" hidden", len(g.Hidden))
}

// describeFile gives the sheets in use, each after its name in brackets, or else the error.
func describeFile(content string) string {
	f, err := openBytes("t.xls", []byte(content), "")
	if err != nil {
		return err.Error()
	}
	if !f.HasSheets() {
		g, err := f.Text(Dialect{Fit: widest})
		if err != nil {
			return err.Error()
		}
		return describe(g)
	}
	names, err := f.SheetsInUse()
	if err != nil {
		return err.Error()
	}
	for i, name := range names {
		g, err := f.Sheet(name, math.MaxInt)
		if err != nil {
			return err.Error()
		}
		names[i] = "[" + name + "] " + describe(g)
	}
	return strings.Join(names, " ")
}

type example struct{ content, want string }

func checkExamples(t *testing.T, examples map[string]example) {
	t.Helper()
	for name, e := range examples {
		if got := describeFile(e.content); got != e.want {
			t.Errorf("%s:\n got %q\nwant %q", name, got, e.want)
		}
	}
}

func fuzzExamples(f *testing.F, examples map[string]example) {
	for _, e := range examples {
		f.Add(e.content)
	}
	f.Fuzz(func(_ *testing.T, content string) { describeFile(content) })
}

func zipOf(t *testing.T, parts map[string]string) string {
	files := fstest.MapFS{}
	for name, content := range parts {
		files[name] = &fstest.MapFile{Data: []byte(content)}
	}
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	if err := errors.Join(archive.AddFS(files), archive.Close()); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

// The files are one workbook, as LibreOffice Calc 7.4 saves it.
func TestOneWorkbookInEachFormat(t *testing.T) {
	const want = "[Data] 1:Name|Value 2:zeros|n=00101 3:dash|n=123-456 4:prefix|n=P-007(P-) 5:unit|n=1.5(min) 6:thousands|n=1200 " +
		"7:rounded|n=2.4 8:percent|n=0.5(%) 9:date|d=2026-03-02 10:ms|c=0:58 11:hm|c=0:58 12:long|c=25:00:00 13:truth|b=true " +
		"14:formula|n=600 15:error|e=#N/A 16:empty 17:text|Größe a\nb 18:merged|n=6 19:below|n=6^ 20:hidden|n=-3 hidden"
	for name, differences := range map[string][]string{
		"calc.xlsx": nil, "calc.ods": nil,
		"calc.html": {"[Data]", "[Table 1]", "b=true", "TRUE", " 20:hidden|n=-3 hidden", ""},
	} {
		content, err := os.ReadFile("testdata/" + name)
		if err != nil {
			t.Fatal(err)
		}
		checkExamples(t, map[string]example{name: {string(content), strings.NewReplacer(differences...).Replace(want)}})
	}
}

func TestRefusals(t *testing.T) {
	var claimed bytes.Buffer
	archive := zip.NewWriter(&claimed)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "content.xml", CompressedSize64: 1 << 20, UncompressedSize64: 129 << 20})
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	const one = `<table-cell value-type="float" value="1" number-columns-repeated="%d"/>`
	repeated := func(rows, columns int) string {
		return flatODS(fmt.Sprintf(`<table-row number-rows-repeated="%d">`+one+`</table-row>`, rows, columns))
	}
	var different strings.Builder
	for i := range 1001 {
		fmt.Fprintf(&different, "<table><td>%d</table>", i)
	}
	for _, e := range []example{
		{"<html><p>Please log in", "no table in it"},
		{`<?xml version="1.0"?><Orders><Order id="1"/></Orders>`, "no table in it"},
		{strings.Repeat("<table><td>", 101), "nested deeper than the limit of 100"},
		{different.String(), "limit of 1000 sheets"},
		{"<table><td colspan=99999999999><td>a", "limit of 16384 columns"},
		{"<table><td rowspan=0 colspan=16000>" + strings.Repeat("<tr><td>", 2000), "limit of 20000000 cells"},
		{"<table><td title=" + strings.Repeat("a", 9<<20), "limit of 8 MiB"},
		{"MIME-Version: 1.0\nContent-Type: multipart/related; boundary=b\n\n--b\nContent-Type: text/html\n\n<table><td>a", "export it again"},
		{repeated(1_000_000, 3), "limit of 1000000 filled cells"},
		{repeated(1_000_000, 16000), "limit of 20000000 cells"},
		{repeated(1<<40, 1), "limit of 1048576 rows"},
		{repeated(1, 1<<40), "limit of 16384 columns"},
		{flatODS(`<table-row number-rows-repeated="999"><table-cell><p>a<s c="999999"/>b</p></table-cell></table-row>`), "128 MiB of text"},
		{flatODS(`<table-row><table-cell value-type="float" value="x"/></table-row>`), "row 1 is damaged"},
		{strings.Repeat("PK\x03\x04", 1<<18) + claimed.String(), "unpack to more than the limit of 128 MiB"},
		{zipOf(t, map[string]string{"content.xml": "<document-content><body><text/></body></document-content>"}), "not a spreadsheet"},
		{zipOf(t, map[string]string{"content.xml": "?", "META-INF/manifest.xml": "<m><encryption-data/></m>"}), "password"},
		{strings.TrimSuffix(xmlBook("", ""), "</Workbook>"), "cut short"},
		{xmlBook("", strings.Repeat("<a>", 1000)), "limit of 1000 elements"},
		{"<table><td>" + strings.Repeat("abcdefgh<b>", 1<<17+1), "limit of 1 MiB"},
		{xmlBook("", `<Row ss:Index="2"/><Row ss:Index="1"/>`), "out of order"},
		{xmlBook("", `<Row`+strings.Repeat(` a=""`, 2<<20)+`/>`), "limit of 8 MiB"},
		{xmlBook(strings.Repeat("<Style/>", 70_000), ""), "limit of 65536 styles"},
	} {
		if got := describeFile(e.content); !strings.HasPrefix(got, "t.xls") || !strings.Contains(got, e.want) {
			t.Errorf("got %.200q, want %q", got, e.want)
		}
	}
}
