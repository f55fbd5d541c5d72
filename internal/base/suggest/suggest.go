// Package suggest finds the name that a user probably meant.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agext/levenshtein"
)

// Nearest returns the known name closest to a wrong one, or "" if none is close.
func Nearest(wrong string, known []string) string {
	const longest = 200 // the distance takes quadratic time
	if len(wrong) > longest {
		return ""
	}
	wrong = strings.ToLower(wrong)
	// A name that shares nothing with the wrong one is no suggestion, however short.
	nearest, limit := "", min(max(2, len(wrong)/3)+1, max(1, len(wrong)))
	for _, name := range known {
		if code := codeIn(name); code != "" && strings.EqualFold(code, codeIn(wrong)) {
			return name
		}
		if max(len(name)-len(wrong), len(wrong)-len(name)) >= limit {
			continue
		}
		if distance := levenshtein.Distance(wrong, strings.ToLower(name), nil); distance < limit {
			nearest, limit = name, distance
		}
	}
	return nearest
}

// codeIn leaves off what one system puts round a code and another does not, as in 0004711 and "[4711] Cart".
func codeIn(name string) string {
	if code, _, found := strings.Cut(name, "] "); found && strings.HasPrefix(code, "[") {
		name = code[1:]
	}
	return strings.TrimLeft(name, "0")
}

// Hint returns a sentence, led by a space, that offers the nearest name or else
// lists a few known ones. It is empty if nothing is known.
func Hint(wrong string, known []string) string {
	const listed = 20
	if nearest := Nearest(wrong, known); nearest != "" {
		return fmt.Sprintf(" Did you mean %q?", nearest)
	}
	if len(known) == 0 {
		return ""
	}
	quoted := make([]string, min(len(known), listed))
	for i := range quoted {
		quoted[i] = fmt.Sprintf("%q", known[i])
	}
	if len(known) > listed {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(known)-listed))
	}
	return " Known: " + strings.Join(quoted, ", ") + "."
}
