// Package webpage reads the tables of HTML pages as sheets.
//
// It works from tokens, since a tree of the page takes many times its size, and gives
// no chance to refuse it early.
package webpage

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/mmsrun/mmsrun/internal/table/grid/sheet"
	"github.com/mmsrun/mmsrun/internal/table/grid/xmlwalk"
)

// maxNesting limits tables within tables.
const maxNesting = 100

// Open reads the pages of one file. Errors are phrases such as "it has no table".
func Open(pages ...string) ([]sheet.Sheet, error) {
	p := &parser{budget: sheet.DocumentBudget()}
	for _, page := range pages {
		if err := p.read(page); err != nil {
			return nil, err
		}
	}
	if len(p.lists.all) == 0 {
		return nil, errors.New("it is a web page or an XML file with no table in it; save it as XLSX or CSV")
	}
	return p.lists.sheets(), nil
}

type parser struct {
	budget *sheet.Budget
	lists  lists
	// open holds the tables that have not ended, the innermost last.
	open []*table
	// heading is the last one since a table began.
	heading   words
	inHeading bool
}

func (p *parser) read(page string) error {
	p.lists.turnPage()
	tokens := html.NewTokenizer(strings.NewReader(page))
	tokens.SetMaxBuf(xmlwalk.MaxToken)
	// aside is the open element whose text is not shown, if any.
	for aside := ""; ; {
		var err error
		switch kind := tokens.Next(); kind {
		case html.ErrorToken:
			return p.endPage(tokens.Err())
		case html.TextToken:
			if to := p.text(); to != nil && aside == "" {
				to.write(tokens.Text())
				err = sheet.CheckCellSize(len(to.text))
			}
		case html.StartTagToken, html.SelfClosingTagToken:
			name, _ := tokens.TagName()
			tag := atom.Lookup(name)
			switch {
			case kind == html.SelfClosingTagToken, tag == atom.Noscript:
				tokens.NextIsNotRawText()
			case tag == atom.Script, tag == atom.Style, tag == atom.Title, string(name) == "comment": // LibreOffice's notes
				aside = string(name)
			case tag == atom.Td, tag == atom.Th:
				aside = ""
			}
			err = p.start(tag, tokens)
		case html.EndTagToken:
			name, _ := tokens.TagName()
			if string(name) == aside {
				aside = ""
			}
			err = p.end(atom.Lookup(name))
		}
		if err != nil {
			return err
		}
	}
}

func (p *parser) endPage(cause error) error {
	if !errors.Is(cause, io.EOF) {
		return fmt.Errorf("it has a tag or a text longer than the limit of %d MiB; save the table as CSV", xmlwalk.MaxToken>>20)
	}
	for len(p.open) > 0 {
		if err := p.endTable(); err != nil {
			return err
		}
	}
	return nil
}

// innermost is nil outside all tables.
func (p *parser) innermost() *table {
	if len(p.open) == 0 {
		return nil
	}
	return p.open[len(p.open)-1]
}

// text is where text belongs at this point, or nil.
func (p *parser) text() *words {
	switch t := p.innermost(); {
	case t != nil && t.inCell:
		return &t.cell.text
	case t != nil && t.inCaption:
		return &t.title
	case p.inHeading:
		return &p.heading
	}
	return nil
}

func (p *parser) start(tag atom.Atom, tokens *html.Tokenizer) error {
	switch t := p.innermost(); {
	case tag == atom.Table:
		return p.startTable()
	case t == nil:
		if isHeading(tag) {
			p.heading, p.inHeading = words{}, true
		}
	case tag == atom.Tr:
		return t.startRow(readAttributes(tokens))
	case tag == atom.Td, tag == atom.Th:
		return t.startCell(readAttributes(tokens))
	case tag == atom.Caption:
		t.title, t.inCaption = words{}, true
	case breaksLine(tag):
		t.cell.text.breakLine()
	}
	return nil
}

func (p *parser) end(tag atom.Atom) error {
	switch t := p.innermost(); {
	case t == nil:
		p.inHeading = p.inHeading && !isHeading(tag)
	case tag == atom.Table:
		return p.endTable()
	case tag == atom.Td, tag == atom.Th:
		return t.endCell()
	case tag == atom.Tr:
		return t.endRow()
	case tag == atom.Caption:
		t.inCaption = false
	case breaksLine(tag):
		t.cell.text.breakLine()
	}
	return nil
}

func (p *parser) startTable() error {
	// As in a browser, a table that starts between cells ends the one before it.
	if t := p.innermost(); t != nil && !t.inCell {
		if err := p.endTable(); err != nil {
			return err
		}
	}
	if len(p.open) == maxNesting {
		return fmt.Errorf("its tables are nested deeper than the limit of %d; save the table as CSV", maxNesting)
	}
	p.open = append(p.open, &table{rows: sheet.Builder{Budget: p.budget}, title: p.heading})
	p.heading, p.inHeading = words{}, false
	return nil
}

func (p *parser) endTable() error {
	t := p.innermost()
	p.open = p.open[:len(p.open)-1]
	if err := t.endRow(); err != nil {
		return err
	}
	rows, err := t.rows.Finish()
	if err != nil || len(rows) == 0 {
		return err
	}
	if outer := p.innermost(); outer != nil {
		// Report writers wrap a cell's text in a table of one cell.
		if len(rows) == 1 && len(rows[0].Cells) == 1 {
			outer.cell.text.breakLine()
			outer.cell.text.write([]byte(rows[0].Cells[0].Text))
			return sheet.CheckCellSize(len(outer.cell.text.text))
		}
		outer.holdsTable = true
	}
	return p.lists.add(&list{title: t.title.String(), rows: rows, holdsTable: t.holdsTable}, p.budget)
}

func isHeading(tag atom.Atom) bool {
	return tag == atom.H1 || tag == atom.H2 || tag == atom.H3 || tag == atom.H4 || tag == atom.H5 || tag == atom.H6
}

func breaksLine(tag atom.Atom) bool {
	return tag == atom.Br || tag == atom.P || tag == atom.Div || tag == atom.Li || isHeading(tag)
}
