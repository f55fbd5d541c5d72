package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
	"github.com/mmsrun/mmsrun/internal/table/grid/zipped"
)

// pack makes a workbook of one sheet, as other programs than Excel write it: with
// prefixed names, absolute targets and parts in unusual places.
func pack(t testing.TB, cells string, replace map[string]string) []byte {
	parts := map[string]string{
		"_rels/.rels": `<Relationships><Relationship Type="x/officeDocument" Target="/xl/Book.xml"/></Relationships>`,
		"xl/book.xml": `<x:workbook><x:sheets><x:sheet name="S" r:id="a"/><x:sheet name="Chart" r:id="c"/></x:sheets></x:workbook>`,
		"xl/_rels/book.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="../data/s.xml"/>
			<Relationship Id="c" Type="x/chartsheet" Target="c.xml"/><Relationship Type="x/sharedStrings" Target="t.xml"/>
			<Relationship Type="x/styles" Target="f.xml"/></Relationships>`,
		"xl/t.xml": `<sst><si><t/></si><si><r><t>ri</t></r> <r><t>ch</t></r><rPh><t>guide</t></rPh></si></sst>`,
		"xl/f.xml": `<styleSheet><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
			<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="45"/></cellXfs></styleSheet>`,
		"data/s.xml": "<worksheet>" + cells + "</worksheet>",
	}
	maps.Copy(parts, replace)
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range parts {
		part, err := archive.Create(name)
		if err == nil {
			_, err = part.Write([]byte(content))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func readFirst(data []byte) ([]sheet.Row, error) {
	parts, err := zipped.Open(data)
	if err != nil {
		return nil, err
	}
	sheets, err := Open(parts)
	if err != nil || len(sheets) == 0 {
		return nil, err
	}
	return sheets[0].Read(math.MaxInt)
}

func TestValues(t *testing.T) {
	for cell, want := range map[string]sheet.Value{
		`<c t="s"><v>1</v></c>`: {Text: "rich"},
		`<c t="inlineStr"><is><t>a_x001B__x005F_x0041_</t></is></c>`:   {Text: "a\x1b_x0041_"},
		`<c t="inlineStr"><is><t>_xD83D__xDE97_ &amp;_x</t></is></c>`:  {Text: "🚗 &_x"},
		`<c><f>B1*2</f><v>0.30000000000000004</v></c>`:                 {Kind: sheet.Number, Number: 0.3, Text: "0.3"},
		`<c><f t="shared" si="0"/><v>7.0</v></c>`:                      {Kind: sheet.Number, Number: 7, Text: "7"},
		`<c><v>1.2E+3</v></c>`:                                         {Kind: sheet.Number, Number: 1200, Text: "1200"},
		`<c><v>12345678901234567</v></c>`:                              {Kind: sheet.Number, Number: 12345678901234567, Text: "12345678901234567"},
		`<c t="str"><f>"x"</f><v>x</v></c>`:                            {Text: "x"},
		`<c t="str"><f>""</f><v></v></c>`:                              {},
		`<c><f>B1</f></c>`:                                             {Kind: sheet.Uncalculated, Text: "=B1"},
		`<c><f>B1</f><v/></c>`:                                         {Kind: sheet.Uncalculated, Text: "=B1"},
		`<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`:                        {Kind: sheet.Error, Text: "#DIV/0!"},
		`<c t="b"><v>0</v></c>`:                                        {Kind: sheet.Bool, Text: "false"},
		`<c s="1"><v>46083.25</v></c>`:                                 {Kind: sheet.Date, Text: "2026-03-02 06:00:00"},
		`<c s="1" t="d"><v>2026-03-02T00:00:00</v></c>`:                {Kind: sheet.Date, Text: "2026-03-02"},
		`<c s="2"><v>6.7129629629629625E-4</v></c>`:                    {Kind: sheet.Clock, Number: 58, Text: "0:58", Shows: sheet.MinutesSeconds},
		`<c s="2" t="d"><v>00:00:58.000</v></c>`:                       {Kind: sheet.Clock, Number: 58, Text: "0:58", Shows: sheet.MinutesSeconds},
		`<c s="1"/><c t="s"><v>0</v></c><c r="XFD1" s="99" t="n"></c>`: {},
	} {
		rows, err := readFirst(pack(t, "<sheetData><row>"+cell+"</row></sheetData>", nil))
		var got sheet.Value
		if len(rows) > 0 {
			got = rows[0].Cells[0].Value
		}
		if err != nil || got != want {
			t.Errorf("%s: got %+v, %v; want %+v", cell, got, err, want)
		}
	}
}

func TestAlternateContentCountsOnce(t *testing.T) {
	either := func(content string) string {
		return `<mc:AlternateContent><mc:Choice Requires="hs">` + content + `</mc:Choice><mc:Fallback>` + content + `</mc:Fallback></mc:AlternateContent>`
	}
	rows, err := readFirst(pack(t, `<row><c s="1"><v>12</v></c><c t="s"><v>0</v></c></row>`, map[string]string{
		"xl/f.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='0.0 "min"'/></numFmts><cellXfs>` +
			either(`<xf numFmtId="0"/>`) + `<xf numFmtId="164"/></cellXfs></styleSheet>`,
		"xl/t.xml": `<sst><si>` + either(`<r><t>CART</t></r>`) + `</si></sst>`,
	}))
	if err != nil || rows[0].Cells[0].Unit != "min" || rows[0].Cells[1].Text != "CART" {
		t.Errorf("got %+v, %v", rows, err)
	}
}

func TestDatesFrom1904(t *testing.T) {
	book := `<workbook><workbookPr date1904="1"/><sheets><sheet name="S" id="a"/></sheets></workbook>`
	rows, err := readFirst(pack(t, `<row><c s="1"><v>44621</v></c></row>`, map[string]string{"xl/book.xml": book}))
	if err != nil || rows[0].Cells[0].Text != "2026-03-02" {
		t.Errorf("got %+v, %v", rows, err)
	}
}

func TestPlaceholderForAFormula(t *testing.T) {
	const cells = `<row><c><f>B1</f><v>0</v></c></row>`
	for calculate, want := range map[string]sheet.Kind{"0": sheet.Number, "1": sheet.Uncalculated} {
		book := `<workbook><sheets><sheet name="S" id="a"/></sheets><calcPr fullCalcOnLoad="` + calculate + `"/></workbook>`
		if rows, err := readFirst(pack(t, cells, map[string]string{"xl/book.xml": book})); err != nil || rows[0].Cells[0].Kind != want {
			t.Errorf("fullCalcOnLoad=%s: got %+v, %v", calculate, rows, err)
		}
	}
}

// An identifier must read as a spreadsheet shows it, for which excelize stands in.
func TestIdentifiersReadAsShown(t *testing.T) {
	book := excelize.NewFile()
	var want []string
	for _, code := range []string{"0", "00000", `"P-"000`, `000\-000`, `0000"A"`} {
		for _, number := range []int{0, 7, 1234567} {
			at := fmt.Sprint("A", len(want)+1)
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
			err = errors.Join(err, book.SetCellValue("Sheet1", at, number), book.SetCellStyle("Sheet1", at, at, style))
			shown, showErr := book.GetCellValue("Sheet1", at)
			if err != nil || showErr != nil {
				t.Fatal(err, showErr)
			}
			want = append(want, shown)
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	rows, err := readFirst(data.Bytes())
	var got []string
	for _, r := range rows {
		got = append(got, r.Cells[0].Text)
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got  %q, %v\nwant %q", got, err, want)
	}
}

func TestPlacesAndMergedCells(t *testing.T) {
	rows, err := readFirst(pack(t, `<sheetData><row r="3"><c r="B3"><v>1</v></c><c><v>2</v></c></row>
		<row hidden="1"><c r="C4"><v>3</v></c></row><row r="9"><c r="AA9"><v>4</v></c></row></sheetData>
		<mergeCells><mergeCell ref="B3:B5"/></mergeCells>`, nil))
	got := ""
	for _, r := range rows {
		for _, c := range r.Cells {
			got += fmt.Sprintf("%d,%d=%s,%t ", r.Number, c.Column, c.Text, r.Hidden)
		}
	}
	if want := "3,1=1,false 3,2=2,false 4,1=1,true 4,2=3,true 9,26=4,false "; err != nil || got != want {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
}

func TestUnusualWriters(t *testing.T) {
	const cells = `<worksheet><row r="1"><c r="b1" t="str"><v>é</v></c></row><row r="1"><c r="$A$1"><v>58</v></c></row></worksheet>`
	for name, to := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8BOM, "UTF-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "ISO-8859-1": charmap.ISO8859_1,
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "utf-16": unicode.UTF8,
	} {
		part, err := to.NewEncoder().String(`<?xml version="1.0" encoding="` + name + `"?>` + cells)
		if err != nil {
			t.Fatal(err)
		}
		rows, err := readFirst(pack(t, "", map[string]string{"data/s.xml": part}))
		if err != nil || len(rows) != 1 || rows[0].Cells[0].Number != 58 || rows[0].Cells[1].Text != "é" {
			t.Errorf("%s: got %+v, %v", name, rows, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	var claimed bytes.Buffer
	archive := zip.NewWriter(&claimed)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/big.xml", Method: zip.Deflate, UncompressedSize64: math.MaxUint64})
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	whole := pack(t, "", nil)
	for want, data := range map[string][]byte{
		"limit of 512 MiB":        claimed.Bytes(),
		"times its size":          pack(t, strings.Repeat(" ", 16<<20), nil),
		"20000000 cells":          pack(t, strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 2000), nil),
		"cut short":               whole[:len(whole)/2],
		"not in the XLSX format":  pack(t, "", map[string]string{"_rels/.rels": ""}),
		`"data/s.xml" is damaged`: pack(t, "", map[string]string{"data/s.xml": "<worksheet><row><c><v>1</v></c></row>"}),
		"row after row 2":         pack(t, `<row r="2"/><row r="1"/>`, nil),
		"row after row 0":         pack(t, `<row r="99999999999"/>`, nil),
		"a cell of row 1":         pack(t, `<row><c r="ZZZZZZZZZZZZZZZ1"/></row>`, nil),
		"two values":              pack(t, `<row r="1"><c><v>1</v></c></row><row r="1"><c><v>2</v></c></row>`, nil),
		"text is missing":         pack(t, `<row><c t="s"><v>-1</v></c></row>`, nil),
		"not a number":            pack(t, `<row><c><v>NaN</v></c></row>`, nil),
	} {
		if _, err := readFirst(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" s="1" t="s"><v>1</v></c><c s="1"><f>A1</f><v>2</v></c></row><row><c t="inlineStr"><is><t>_x0041_</t></is></c></row>` +
		`<mergeCell ref="B2:B3"/>`)
	f.Fuzz(func(t *testing.T, cells string) {
		rows, err := readFirst(pack(t, cells, nil))
		if err != nil {
			return
		}
		for i, r := range rows {
			if len(r.Cells) == 0 || r.Number < 1 || i > 0 && rows[i-1].Number >= r.Number {
				t.Fatalf("row %d is empty or out of order", r.Number)
			}
			for k, c := range r.Cells {
				if c.Text == "" || c.Column < 0 || k > 0 && r.Cells[k-1].Column >= c.Column {
					t.Fatalf("a cell of row %d is blank or out of order", r.Number)
				}
			}
		}
	})
}
