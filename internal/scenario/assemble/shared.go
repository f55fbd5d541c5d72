package assemble

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

// Shared lets the lines of a horizon read their bank once, and keep one copy of its attributes.
type Shared struct {
	// used has the words of all the lines, since a column that one of them names is an attribute for each.
	used map[string]bool
	// shops names those of all the lines, for the same reason.
	shops []string

	mutex sync.Mutex
	lists map[string]func() (table.Content, error)
	// attributes has each entry's, by a list's first entry and what a line calls its columns.
	attributes map[naming][]map[string]string
	// left has what the launches leave of a list, by its first entry.
	left map[*table.Entry][]table.Entry
}

type naming struct {
	first *table.Entry
	names string
}

// Share returns what some scenarios have in common.
func Share(scenarios ...*decl.Scenario) *Shared {
	s := &Shared{used: map[string]bool{}, lists: map[string]func() (table.Content, error){}, attributes: map[naming][]map[string]string{}, left: map[*table.Entry][]table.Entry{}}
	for _, scenario := range scenarios {
		noteUsedWords(scenario, s.used)
		s.shops = lists.AppendNew(s.shops, lists.Map(scenario.Shops, func(shop *decl.Shop) string { return shop.Text })...)
	}
	return s
}

// Actuals reads a table of launches, which must be known before the days are.
func (s *Shared) Actuals(block *decl.Table) (*table.List, error) {
	source := block.Source
	source.Context = headed.NewContext()
	content, err := s.read(block.Kind, source)
	return content.List, err
}

func (s *Shared) read(kind decl.Kind, source headed.Source) (table.Content, error) {
	read := func() (table.Content, error) { return table.Read(string(kind), source) }
	if kind != decl.Orders && kind != decl.Actuals {
		return read()
	}
	settings, when := source, ""
	if settings.Context, settings.When = (headed.Context{}), nil; source.When != nil {
		when = source.When.Text
	}
	key := fmt.Sprintf("%s %#v %q", kind, settings, when)
	s.mutex.Lock()
	if s.lists[key] == nil {
		s.lists[key] = sync.OnceValues(read)
	}
	read = s.lists[key]
	s.mutex.Unlock()
	content, err := read()
	if content.List != nil { // each line spells the headers as its own blocks do
		content.List = new(*content.List)
		content.List.Attributes = slices.Clone(content.List.Attributes)
	}
	return content, err
}

// unshare must come before any change to a list's values.
func (c *content) unshare() {
	if !c.unshared {
		c.unshared, c.List.Entries = true, lists.Map(c.List.Entries, func(entry table.Entry) table.Entry {
			entry.Values = slices.Clone(entry.Values)
			return entry
		})
	}
}

// attributesOf returns those of each entry. Entries with the same share one map.
func (s *Shared) attributesOf(list *table.List) []map[string]string {
	if len(list.Entries) == 0 {
		return nil
	}
	key := naming{&list.Entries[0], fmt.Sprintf("%q", lists.Map(list.Attributes, func(name headed.Name) string { return name.Text }))}
	if s.attributes[key] == nil {
		alike := map[string]map[string]string{}
		s.attributes[key] = lists.Map(list.Entries, func(entry table.Entry) map[string]string {
			values := strings.Join(entry.Values, "\x00")
			if _, seen := alike[values]; !seen {
				alike[values] = attributeMap(list.Attributes, entry.Values)
			}
			return alike[values]
		})
	}
	return s.attributes[key]
}
