package importer

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"

	"github.com/zclconf/go-cty/cty"

	"github.com/mmsrun/mmsrun/internal/base/formula"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/start/scaffold"
)

// The names that an imported day uses beside those of its ratios.
const (
	colourAttribute = "colour"
	batchRule       = "paint_batch"
	changesRule     = "colour_changes"
	ordersFile      = "orders.csv"
	previousFile    = "previous.csv"
)

// ROADEF converts one of Renault's days from the ROADEF 2005 challenge, given its folder.
func ROADEF(folder string) (*Import, error) {
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return nil, fmt.Errorf("%s is not a folder; name the one that holds a day's vehicles.txt", folder)
	}
	d, err := readDay(folder)
	if err != nil {
		return nil, err
	}
	absolute, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	files := []scaffold.File{{Name: ordersFile, Content: d.table(d.cars)}}
	if len(d.previous) > 0 {
		files = append(files, scaffold.File{Name: previousFile, Content: d.table(d.previous)})
	}
	files = append(files, scaffold.File{Name: scaffold.ScenarioFile, Content: d.scenario(filepath.Base(absolute))})
	return carsImport(files, len(d.cars), len(d.ratios)+2), nil
}

func (d *day) table(cars []car) []byte {
	rows := [][]string{{"order", colourAttribute}}
	for _, r := range d.ratios {
		rows[0] = append(rows[0], formula.Escape(r.name))
	}
	for _, c := range cars {
		rows = append(rows, append([]string{formula.Escape(c.ident.text), formula.Escape(c.colour)}, c.flags...))
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a buffer cannot fail
	return textfile.Marked(text.Bytes())
}

func (d *day) scenario(name string) []byte {
	s := scaffold.New(fmt.Sprintf("Renault's day %s, imported from the format of the ROADEF 2005 challenge.", name))
	s.Paragraph(`The cars are listed as Renault gave them: sequencer "given" {} scores that order.`)
	orders := s.Block("table", "orders")
	orders.SetAttributeValue("file", cty.StringVal(ordersFile))
	orders.SetAttributeValue("demand", cty.StringVal(name))
	if len(d.previous) > 0 {
		s.Paragraph("The end of the day before. Ratios and colour changes reach back into it.")
		s.Block("table", "previous").SetAttributeValue("file", cty.StringVal(previousFile))
	}
	d.addRules(s)
	comment := []string{"Strict priorities, the most important first."}
	for _, goal := range d.goals {
		if rules := d.rulesOf(goal); len(rules) > 0 {
			s.Paragraph(append(comment, goal.describe())...)
			addObjective(s, rules)
			comment = nil
		}
	}
	return s.Bytes()
}

func (d *day) addRules(s *scaffold.Scenario) {
	for _, r := range d.ratios {
		s.Paragraph()
		addRatio(s, r.ratio).SetAttributeValue("open_end", cty.True)
	}
	s.Paragraph("The longest run of one colour.")
	batch := addRule(s, batchRule, "run")
	batch.SetAttributeValue("attribute", cty.StringVal(colourAttribute))
	batch.SetAttributeValue("max", number(d.batchLimit))
	batch.SetAttributeValue("hard", cty.True)
	s.Paragraph()
	addRule(s, changesRule, "changeover").SetAttributeValue("attribute", cty.StringVal(colourAttribute))
}

func (d *day) rulesOf(g goal) []string {
	if g == paint {
		return []string{changesRule}
	}
	var rules []string
	for _, r := range d.ratios {
		if r.goal == g {
			rules = append(rules, r.name)
		}
	}
	return rules
}

func (g goal) describe() string {
	if g == paint {
		return "Changes of colour."
	}
	return fmt.Sprintf("The ratios of %s priority.", g)
}
