// Package secret finds the passwords in text that may hold a database's address, however ill-formed.
package secret

import (
	"regexp"
	"strings"
)

// Stars stands for a password.
const Stars = "***"

// In each form the password is the first group, which takes all that it may be.
var forms = []*regexp.Regexp{
	regexp.MustCompile(`(?is)(?:password|pwd) ?=(.+)`),
	regexp.MustCompile(`(?is)(?:(?:postgres\w*|mysql|mariadb|sqlserver|mssql)[:/\\]|[a-z]{2}:/)[/\\]*[^\s:/]*:(.+)@`),
	regexp.MustCompile(`(?is)\w:(\S.*)@(?:tcp|unix)\(`),
}

var suspect = regexp.MustCompile(`(?i)://|\w:\S+@|passw|pwd|database"?\s*[=:]`)

// Suspect reports whether a line of a scenario may have a password, and so is not to be shown.
func Suspect(line string) bool { return suspect.MatchString(line) || Mask(line) != line }

// Covers reports whether a byte of a line is part of a password.
func Covers(line string, offset int) bool {
	for _, form := range forms {
		if at := form.FindStringSubmatchIndex(line); at != nil && at[2] <= offset && offset < at[3] && strings.Contains(line[:at[2]], `"`) {
			return true
		}
	}
	return false
}

// Mask puts stars in place of what looks like a password, and of those that are known.
func Mask(text string, known ...string) string {
	const shortest = 4 // stars for every "a" would garble the text, and so give the password away
	for _, password := range known {
		if len(password) >= shortest {
			text = strings.ReplaceAll(text, password, Stars)
		}
	}
	for _, form := range forms {
		if at := form.FindStringSubmatchIndex(text); at != nil {
			text = text[:at[2]] + Stars + text[at[3]:]
		}
	}
	return text
}
