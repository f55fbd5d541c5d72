package report

import (
	"encoding/json"
	"io"
	"slices"

	"github.com/mmsrun/mmsrun/framework"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/report/jsonfile"
)

// Column has a text for each position. In JSON it is a list of them. It keeps each
// different text once, since a long day with many attributes has millions of cells.
type Column struct {
	texts []string
	picks []int32
	// gap, if set, is written in its place.
	gap []byte
}

// At returns the text at an index of the sequence.
func (c Column) At(k int) string { return c.texts[c.picks[k]] }

// MarshalJSON implements [json.Marshaler].
func (c Column) MarshalJSON() ([]byte, error) {
	if c.gap != nil {
		return c.gap, nil
	}
	return c.list(), nil
}

func (c Column) list() []byte {
	quoted := lists.Map(c.texts, func(text string) []byte {
		encoded, _ := json.Marshal(text) // any string can be written
		return encoded
	})
	size := len("[]")
	for _, pick := range c.picks {
		size += len(quoted[pick]) + 1
	}
	list := append(make([]byte, 0, size), '[')
	for k, pick := range c.picks {
		if k > 0 {
			list = append(list, ',')
		}
		list = append(list, quoted[pick]...)
	}
	return append(list, ']')
}

// UnmarshalJSON implements [json.Unmarshaler].
func (c *Column) UnmarshalJSON(list []byte) error {
	err := json.Unmarshal(list, &c.texts)
	c.picks = lists.Map(lists.Indexes(len(c.texts)), func(k int) int32 { return int32(k) })
	return err
}

// WriteJSON writes the document, with only one column in memory as text at a time.
func (d *Document) WriteJSON(w io.Writer) error {
	outline := *d
	outline.Demands = slices.Clone(d.Demands)
	var fills []func() []byte
	for i := range outline.Demands {
		gaps := map[string]Column{}
		for name, column := range d.Demands[i].OrderAttributes {
			gaps[name] = Column{gap: jsonfile.Gap(len(fills))}
			fills = append(fills, column.list)
		}
		outline.Demands[i].OrderAttributes = gaps
	}
	return jsonfile.Write(w, &outline, fills...)
}

// orderAttributes reads each order once, since a long list's attributes are slow to fetch from memory.
func orderAttributes(p *framework.Problem, orders []int) map[string]Column {
	type growing struct {
		Column
		numbers map[string]int32
	}
	number := func(c *growing, text string) int32 {
		pick, known := c.numbers[text]
		if !known {
			pick = int32(len(c.texts))
			c.numbers[text], c.texts = pick, append(c.texts, text)
		}
		return pick
	}
	found, columns := map[string]*growing{}, map[string]Column{}
	for k, order := range orders {
		for name, value := range p.Orders[order].Attributes {
			c := found[name]
			if c == nil {
				if _, hidden := p.Conditions[name]; hidden {
					continue
				}
				c = &growing{numbers: map[string]int32{}}
				ofProducts := lists.Map(p.Products, func(product framework.Product) int32 { return number(c, product.Attributes[name]) })
				found[name], c.picks = c, lists.Map(orders, func(order int) int32 { return ofProducts[p.Orders[order].Product] })
			}
			c.picks[k] = number(c, value)
		}
	}
	for name, c := range found {
		columns[name] = c.Column
	}
	return columns
}
