package grid

import (
	"encoding/base64"
	"strings"
	"testing"
)

func asUTF16(ascii string) string {
	return "\xff\xfe" + strings.Join(strings.Split(ascii, ""), "\x00") + "\x00"
}

func webArchive(encoding, page string) string {
	return "MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n\tboundary=\"--=_b\"\r\n\r\nPreamble\r\n" +
		"----=_b\r\nContent-Type: text/css\r\n\r\n<table><td>no\r\n" +
		"----=_b\r\nContent-Transfer-Encoding: " + encoding + "\r\nContent-Type: text/html; charset=\"windows-1250\"\r\n\r\n" + page + "\r\n----=_b--\r\n"
}

const (
	nameTheEncoding = `Save it as UTF-8, or name its encoding, as in encoding = "windows-1252" (Western Europe), "windows-1250" (Central Europe), "shift_jis" or "utf-16le".`

	twoRows = "<table><tr><th>a<th>b<tr><td>1<td>2</table>"
	twoRead = "[Table 1] 1:a|b 2:1|2"
)

var webPages = map[string]example{
	"fragment":    {"\n<div>" + twoRows + "</div>", twoRead},
	"style":       {"<style>td:after{content:'<table><td>x'}</style><!-- <table><td>y -->" + twoRows, twoRead},
	"XHTML":       {`<?xml version="1.0"?><html><head><title/><script src="x"/></head>` + twoRows, twoRead},
	"UTF-16":      {asUTF16(twoRows), twoRead},
	"declared":    {"<meta charset=windows-1250><table><td>\xe8", "[Table 1] 1:č"},
	"misdeclared": {`<meta content="text/html; charset=iso-8859-1"><table><td>č`, "[Table 1] 1:č"},
	"undeclared":  {"<table><td>caf\xe9", `t.xls:1: The table cannot be read: "<table><td>caf\xe9" is not UTF-8 text. ` + nameTheEncoding},
	"Japanese":    {"<meta charset=Shift_JIS><table><td>\x8e\xd4", "[Table 1] 1:車"},
	"text":        {"<table><td>&nbsp;a&nbsp;&amp;\n <b>b</b>c<td>d<br> e<script>f</script><td>&nbsp;<td>#NV", "[Table 1] 1:a & bc|d\ne||e=#NV"},
	"spans":       {"<table><tr><td rowspan=2 colspan=2>a<td>b<tr><td>c<tr><td>d", "[Table 1] 1:a||b 2:a^||c 3:d"},
	"hidden":      {"<table><tr><td>a<tr style='display: none'><td>b", "[Table 1] 1:a 2:b hidden"},
	"numbers": {
		`<table><td>1,200<td x:num="1200.4">1.200<td x:num="7">007<td x:num="46083">02.03.2026<td x:num="6.712962963E-4">0:58<td x:num="5">###<td x:num="1">high`,
		"[Table 1] 1:1,200|n=1200.4|n=007|d=2026-03-02|c=0:58|n=5|high",
	},
	"layout":        {"<table><tr><td>Report<tr><td>" + twoRows + "<tr><td>End</table>", twoRead},
	"wrapped cells": {"<table><tr><td><table><td>a</table><td>b<tr><td>1<td><table><td>2</table></table>", twoRead},
	"pages":         {"<table><td>Page 1</table>" + twoRows + "<table><td>Page 2</table>" + twoRows, "[Table 2] 1:a|b 2:1|2 4:1|2"},
	"titled tables": {"<html><h2>Mon</h2>" + twoRows + "<table><caption>Tue</caption><td>a<td>b<tr><td>3<td>4", "[Mon] 1:a|b 2:1|2 [Tue] 1:a|b 2:3|4"},
	"stray row":     {twoRows + "<table><td>3<td>4</table>", twoRead + " [Table 2] 1:3|4"},
	"printable":     {webArchive("quoted-printable", "<table><td colspan=3D2>=E8=\r\na<td>b"), "[Table 1] 1:ča||b"},
	"base64":        {webArchive("base64", base64.StdEncoding.EncodeToString([]byte(twoRows))), twoRead},
	"as SAP writes": {webArchive("text/html", twoRows), twoRead},
	"text with tag": {"<none>,<b>x</b>\n", "1:<none>|<b>x</b>"},
	"table in CSV":  {"a,<table><td>b\n", "1:a|<table><td>b"},
}

func TestWebPages(t *testing.T) { checkExamples(t, webPages) }
func FuzzWebPage(f *testing.F)  { fuzzExamples(f, webPages) }

func TestNamedEncodingOfAPage(t *testing.T) {
	f, err := openBytes("t.xls", []byte("<meta charset=latin1><table><td>\xe8"), "windows-1250")
	if err != nil {
		t.Fatal(err)
	}
	if g, err := f.Sheet("Table 1", 1); err != nil || describe(g) != "1:č" {
		t.Errorf("got %+v, %v", g, err)
	}
}

func xmlBook(styles, rows string) string {
	return `<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Styles>` + styles +
		`</Styles><Worksheet ss:Name="S"><Table>` + rows + `</Table><PageBreaks><Row>9</Row></PageBreaks></Worksheet>` +
		`<Worksheet ss:Name="H"><Table><Row><Cell><Data>x</Data></Cell></Row></Table>` +
		`<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet></Workbook>`
}

const seven = `<Data ss:Type="Number">7</Data></Cell>`

var xmlBooks = map[string]example{
	"empty": {asUTF16(`<?xml version="1.0" encoding="UTF-16"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>`), ""},
	"places": {
		asUTF16(xmlBook("", `<Row ss:Span="1"/><Row><Cell ss:MergeAcross="1" ss:MergeDown="1">`+seven+`<Cell>`+seven+`</Row>`+
			`<Row><Cell ss:Index="4">`+seven+`</Row><Row ss:Index="9" ss:Hidden="1"><Cell>`+seven+`</Row>`)),
		"[S] 3:n=7||n=7 4:n=7^|||n=7 9:n=7 hidden",
	},
	"formats": {
		xmlBook(`<Style ss:ID="z"><NumberFormat ss:Format="000"/></Style><Style ss:ID="child" ss:Parent="z"/>`+
			`<Style ss:ID="s"><NumberFormat ss:Format="Standard"/></Style><Style ss:ID="t"><NumberFormat ss:Format="mm:ss"/></Style>`,
			`<Column ss:Index="2" ss:Span="1" ss:StyleID="child"/><Row><Cell>`+seven+`<Cell>`+seven+`<Cell ss:StyleID="s">`+seven+
				`<Cell ss:StyleID="t"><Data ss:Type="DateTime">1899-12-31T00:00:58.000</Data></Cell></Row>`),
		"[S] 1:n=7|n=007|n=7|c=0:58",
	},
	"per cent": {
		xmlBook(`<Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style><Style ss:ID="q"><NumberFormat ss:Format="0%"/></Style>`,
			`<Row><Cell ss:StyleID="p">`+seven+`<Cell ss:StyleID="q">`+seven+`</Row>`),
		"[S] 1:n=7(%)|n=7(%)",
	},
	"types": {
		xmlBook("", `<Row><Cell><ss:Data ss:Type="String">a<B>b</B>c</ss:Data><Comment><Data>note</Data></Comment></Cell>`+
			`<Cell><Data ss:Type="Boolean">1</Data></Cell><Cell><Data ss:Type="Error">#REF!</Data></Cell><Cell ss:Formula="=RC[-1]"/>`+
			`<Cell><Data ss:Type="Number">1,5</Data></Cell><Cell><Data ss:Type="DateTime">2026-03-02T00:00:00.000</Data></Cell></Row>`+
			`<Row><Cell><Data>-----</Data></Cell><Cell><Data>-</Data></Cell></Row><Row><Cell><Data>-</Data></Cell></Row>`),
		"[S] 1:abc|b=true|e=#REF!|u==RC[-1]|1,5|d=2026-03-02 3:-",
	},
}

func TestSpreadsheetML(t *testing.T) { checkExamples(t, xmlBooks) }
func FuzzSpreadsheetML(f *testing.F) { fuzzExamples(f, xmlBooks) }

func flatODS(rows string) string {
	return `<?xml version="1.0"?><office:document><body><spreadsheet><table name="S">` + rows + `</table></spreadsheet></body></office:document>`
}

var openDocuments = map[string]example{
	"repeats": {
		flatODS(`<table-row number-rows-repeated="2"><table-cell number-columns-repeated="2"><p>a</p></table-cell>` +
			`<table-cell number-columns-repeated="16382"/></table-row><table-row number-rows-repeated="5"/>` +
			`<table-row-group><table-row><table-cell/><table-cell><p>b</p></table-cell></table-row></table-row-group>` +
			`<table-row number-rows-repeated="16777000"><table-cell number-columns-repeated="16384"/></table-row><table-row/>`),
		"[S] 1:a|a 2:a|a 8:|b",
	},
	"merged into repeats": {
		flatODS(`<table-row><table-cell number-rows-spanned="2"><p>a</p></table-cell></table-row>` +
			`<table-row number-rows-repeated="3"><covered-table-cell><p>old</p></covered-table-cell><table-cell><p>b</p></table-cell></table-row>`),
		"[S] 1:a 2:a^|b 3:|b 4:|b",
	},
	"text": {
		flatODS(`<table-row><table-cell><annotation><p>note</p></annotation> <p>a<s c="2"/><span>b</span>c</p> <p>d</p></table-cell></table-row>`),
		"[S] 1:a  bc\nd",
	},
	"values": {
		flatODS(`<table-row><table-cell formula="of:=[.B1]"/><table-cell value-type="time" time-value="PT58S"/>` +
			`<table-cell formula="of:=1/0" value-type="float" value="0"><p>#DIV/0!</p></table-cell>` +
			`<table-cell value-type="boolean" boolean-value="false"/><table-cell value-type="currency" value="2.5"><p>2,50 €</p></table-cell></table-row>`),
		"[S] 1:u==[.B1]|c=0:00:58|e=#DIV/0!|b=false|n=2.5(€)",
	},
}

func TestOpenDocument(t *testing.T) { checkExamples(t, openDocuments) }
func FuzzOpenDocument(f *testing.F) { fuzzExamples(f, openDocuments) }
