// Package address reads where a database is. It links no driver, and its errors never quote what they were given.
package address

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"os"
	"regexp"
	"strings"
)

// System is a make of database.
type System string

// The systems.
const (
	PostgreSQL System = "postgres"
	MySQL      System = "mysql"
	SQLServer  System = "sqlserver"
	SQLite     System = "sqlite"
)

// Address is comparable. It prints without its password and its parameters.
type Address struct {
	System System
	// Path is SQLite's file, and otherwise what follows the host.
	Host, Path     string
	User, Password string
	// Parameters is a URL's query.
	Parameters string
	// written is the password before its %XX were undone.
	written string
}

func (a Address) String() string {
	if a.System == SQLite {
		return "sqlite:" + a.Path
	}
	return (&url.URL{Scheme: string(a.System), Host: a.Host, Path: a.Path}).String()
}

// GoString keeps %#v from showing the password.
func (a Address) GoString() string { return a.String() }

// Passwords returns the password in each of its spellings.
func (a Address) Passwords() []string {
	if a.Password == "" {
		return nil
	}
	return []string{a.written, a.Password}
}

// ErrUnset is for an address that is to come from the environment, and is not there.
var ErrUnset = errors.New("is not set")

var (
	variable   = regexp.MustCompile(`^env:([A-Za-z_]\w*)$`)
	server     = regexp.MustCompile(`(?s)^(\[[\w:.%]+\]|[\pL\w.-]*)(:\d{1,5})?(/[^?;=&#:]*)?(?:\?(\w[^=&#;]*=[^&#;]*(?:&\w[^=&#;]*=[^&#;]*)*))?$`)
	parameters = regexp.MustCompile(`\?\w+=`)
)

// Parse reads a URL, or takes it from the environment if the text is env:NAME. A password may have any characters.
func Parse(text string) (Address, error) {
	match := variable.FindStringSubmatch(text)
	if match == nil {
		return parse(text)
	}
	err := ErrUnset
	var a Address
	if value := os.Getenv(match[1]); value != "" {
		a, err = parse(value)
	}
	if err != nil {
		return a, fmt.Errorf("names the environment variable %s, which %w", match[1], err)
	}
	return a, nil
}

func parse(text string) (a Address, err error) {
	scheme, rest, _ := strings.Cut(strings.TrimSpace(text), ":")
	a.System = map[string]System{
		"postgres": PostgreSQL, "postgresql": PostgreSQL, "mysql": MySQL, "mariadb": MySQL, "sqlserver": SQLServer, "sqlite": SQLite, "sqlite3": SQLite,
	}[strings.ToLower(scheme)]
	rest, slashed := strings.CutPrefix(rest, "//")
	switch {
	case a.System == SQLite && rest != "":
		a.Path = rest
		return a, nil
	case a.System == "" || a.System == SQLite || !slashed:
		return Address{}, errors.New("must begin with postgres://, mysql:// or sqlserver://, or be sqlite:FILE or env:NAME")
	}
	var login string
	if at := strings.LastIndexByte(rest, '@'); at >= 0 {
		login, rest = rest[:at], rest[at+1:]
	}
	a.User, a.written, _ = strings.Cut(login, ":")
	parts := server.FindStringSubmatch(rest)
	// An @ among the parameters would make a host of the end of a password.
	if parts == nil || parameters.MatchString(login) || strings.ContainsAny(a.User, "/;=") {
		return Address{}, fmt.Errorf("must have the form %s://USER:PASSWORD@HOST:PORT/NAME?SETTING=VALUE. Write a ? in a password as %%3F, and an @, & or ; in a setting as %%40, %%26 or %%3B", a.System)
	}
	settings, err := url.ParseQuery(parts[4])
	if err != nil {
		return Address{}, errors.New("has a % in a setting that is not followed by two digits. Write it as %25")
	}
	a.Host, a.Path, a.User, a.Password = parts[1]+parts[2], unescaped(parts[3]), unescaped(a.User), unescaped(a.written)
	for name := range settings {
		if strings.EqualFold(name, "password") || strings.EqualFold(name, "pwd") {
			a.Password = settings.Get(name)
			a.written = cmp.Or(a.written, url.QueryEscape(a.Password))
			settings.Del(name)
		}
	}
	a.Parameters = settings.Encode()
	return a, nil
}

// unescaped takes text as it stands if it has a % that is no escape.
func unescaped(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
