package headed

import (
	"slices"
	"strings"
	"unicode"
)

// Kind is what the header of one kind of table may look like.
type Kind struct {
	Name  string
	Roles []Role
	// Extras are further roles, which the setting columns can give, but no one spelling does.
	Extras []string
	// MayBeLong is set if a row may be a product, an item and an amount.
	MayBeLong bool
	// Titles are what a sheet or a file of this kind is called, as keys.
	Titles []string
	// ReadsPlans is set if one of our own plans will do as such a table.
	ReadsPlans bool
}

// Role is a column that has a meaning of its own.
type Role struct {
	Name string
	// Spellings are keys, in tiers: the name itself, sure synonyms, then ever vaguer
	// ones. A vague word may stand for one role or another, as "material" does.
	Spellings [Tiers][]string
}

// Tiers counts the tiers of spellings. From VagueTier on, a word may mean something else.
const (
	Tiers     = 4
	VagueTier = 2
)

// NewRole takes the words of each further tier, parted by spaces.
func NewRole(name string, synonyms ...string) Role {
	r := Role{Name: name}
	r.Spellings[0] = []string{name}
	for i, words := range synonyms {
		r.Spellings[i+1] = strings.Fields(words)
	}
	return r
}

// Tier returns how well a header fits the role, 0 being best, or -1 if it does not.
// "Part No." and "Station ID" fit as "part" and "station" do, but never best.
func (r Role) Tier(headerKey string) int {
	stem := headerKey
	for _, suffix := range []string{"number", "nummer", "code", "num", "no", "nr", "id"} {
		if cut, ok := strings.CutSuffix(headerKey, suffix); ok {
			stem = cut
			break
		}
	}
	for tier, words := range r.Spellings {
		if slices.Contains(words, headerKey) {
			return tier
		}
	}
	for tier, words := range r.Spellings {
		if slices.Contains(words, stem) {
			return max(tier, 1)
		}
	}
	return -1
}

// Key reduces a header to its letters and digits, without a remark in brackets.
func Key(header string) string {
	header, _ = CutRemark(header[:min(len(header), longestJudged)])
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, header)
}

// CutRemark parts "Time (min)" into "Time" and "min".
func CutRemark(header string) (name, remark string) {
	open := strings.LastIndexAny(header, "([")
	if open <= 0 || !strings.ContainsAny(header[len(header)-1:], ")]") {
		return header, ""
	}
	return strings.TrimSpace(header[:open]), header[open+1 : len(header)-1]
}

// ProductRole is the product, in a table that has no parts.
func ProductRole() Role {
	return NewRole("product", ProductWords, MaterialWords, "item variant productname modelname")
}

// IsTotal reports whether a name looks like the label of a sum.
func IsTotal(name string) bool {
	if len(name) < len("sum") {
		return false
	}
	if first := name[0] | 0x20; (IsDigit(name[0]) || first-'a' < 26) && !strings.Contains(name, " ") && !strings.ContainsRune("tgsz", rune(first)) {
		return false // the quick way through for a code
	}
	switch Key(name) {
	case "total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "gesamtsumme", "gesamtergebnis",
		"zwischensumme", "totale", "totaal", "totalgénéral", "totalgeneral", "somme", "suma", "итого", "合计", "合計":
		return true
	}
	// Excel labels a subtotal "Sedan Total".
	name = strings.ToLower(name)
	return strings.HasSuffix(name, " total") || strings.HasPrefix(name, "total ") || strings.HasPrefix(name, "total:") || strings.HasPrefix(name, "subtotal ")
}

// IsDescriptive reports whether a header is that of a column for people to read.
func IsDescriptive(header string) bool {
	header = Key(header)
	return slices.ContainsFunc(
		strings.Fields("description descr desc name text note notes comment comments remark remarks unit uom unitofmeasure "+
			"bezeichnung beschreibung bemerkung kommentar einheit désignation libellé descripción"),
		func(word string) bool { return strings.HasSuffix(header, word) })
}

// IsBookkeeping reports whether a header is that of numbers which count nothing.
func IsBookkeeping(header string) bool {
	return header == "#" || slices.Contains(strings.Fields("plant werk id no nr row index unnamed0 description bezeichnung name productname modelname"), Key(header))
}

// The headers of a product, and those that may be a product or a part.
const (
	ProductWords = "products model models finishedgood finishedgoods finishedproduct enditem endproduct " +
		"produkt modell erzeugnis produit modèle modele producto modelo prodotto modello"
	MaterialWords = "material matnr sku article artikel articulo artículo articolo"
)

func (k *Kind) hasRole(name string) bool {
	return slices.Contains(k.Extras, name) || slices.ContainsFunc(k.Roles, func(known Role) bool { return known.Name == name })
}
