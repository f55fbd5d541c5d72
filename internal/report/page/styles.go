package page

import "slices"

// Styles returns the report's style sheet, for a page that is to share its look and its palette.
func Styles() []byte {
	look, _ := pageFiles.ReadFile("templates/style.css") // all are embedded
	palette, _ := pageFiles.ReadFile("templates/charts.css")
	week, _ := pageFiles.ReadFile("templates/week.css")
	return slices.Concat(look, palette, week)
}
