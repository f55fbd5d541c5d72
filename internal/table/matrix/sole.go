package matrix

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// soleProduct names the product of a table that has no column for it. It is stated if a setting,
// the title or the rest of the scenario backs the name.
func (m *reader) soleProduct() (name string, stated bool) {
	if m.Src.Product != "" {
		return m.Src.Product, true
	}
	file := m.Src.Title()
	title := m.titleWords()
	names := slices.Concat([]string{file, m.Grid.At.Sheet}, title, strings.Fields(strings.Join(title, " ")), strings.FieldsFunc(file, func(r rune) bool { return r == ' ' || r == '_' }))
	if i := slices.IndexFunc(names, func(name string) bool { return m.Src.Products[name] && (name == file || len(name) > 2) }); i >= 0 {
		return names[i], true
	}
	for i, label := range title[:max(0, len(title)-1)] {
		if m.Kind.Roles[0].Tier(headed.Key(label)) >= 0 {
			return title[i+1], true
		}
	}
	if m.Src.Sheet != "" && m.Grid.At.Sheet != "" && !headed.TermsOf(m.Grid.At.Sheet).Any("sheet tabelle bom routing table") {
		return m.Grid.At.Sheet, false
	}
	return file, false
}

var titleGap = regexp.MustCompile(`\s{2,}|\t`)

// titleWords has the labels and the values above the header in turn, whether cells, colons or gaps part them.
func (m *reader) titleWords() []string {
	return wordsIn(m.Title())
}

func wordsIn(texts []string) (words []string) {
	for _, text := range texts {
		label, value, _ := strings.Cut(text, ":")
		for _, word := range titleGap.Split(label+"  "+value, -1) {
			if word = strings.TrimSpace(word); !headed.IsNothing(word) && word[0] != '(' { // a unit, as in "Base Qty  (PC)  1"
				words = append(words, word)
			}
		}
	}
	return words
}

// takeSoleProduct is soleProduct, with the user told.
func (m *reader) takeSoleProduct() headed.Name {
	name, stated := m.soleProduct()
	at := m.At(m.HeaderRow, -1)
	switch reading := "no column names the product, so every line is read as one of " + fault.Quote(name); {
	case m.Src.Product != "":
	case stated:
		m.Note("%s", reading)
	default:
		m.Ask(at, "No column names the product. Name that column in columns, if there is one.", headed.Set("product", name, "if every line is one of that product").LikelyIf(true))
	}
	return headed.Name{Text: name, At: at}
}

// refuseSecondProduct stops at a title that comes again with another product, as where lists are printed one after another.
func (m *reader) refuseSecondProduct() {
	title := m.titleWords()
	i := slices.IndexFunc(title[:max(0, len(title)-1)], func(label string) bool {
		return m.Kind.Roles[0].Tier(headed.Key(label)) >= 0 || headed.TermsOf(label).Only("bill of material bom for stuckliste")
	})
	if i < 0 || m.has("product") {
		return
	}
	for next := range m.Grid.Rows {
		if next.Number <= m.HeaderRow || next.Filled() >= len(m.Header) && len(m.Header) > 2 {
			continue
		}
		if words := wordsIn(next.Text()); len(words) > 1 && words[0] == title[i] && words[1] != title[i+1] {
			m.Fail(m.At(next.Number, -1), "The lines of another product, %s, start here. Export one product a file, or with the product in a column.", fault.Quote(words[1]))
			return
		}
	}
}
