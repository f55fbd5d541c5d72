package decl

import (
	"cmp"
	"errors"
	"regexp"
	"strings"
	"time"

	"github.com/hashicorp/hcl/v2"

	"github.com/mmsrun/mmsrun/internal/base/database/address"
	"github.com/mmsrun/mmsrun/internal/scenario/expr"
	"github.com/mmsrun/mmsrun/internal/scenario/outlet"
)

// defaultDatabaseLimit leaves a slow query its time, and still ends a morning's run well before the shift.
const defaultDatabaseLimit = 2 * time.Minute

func (a arguments) database() *outlet.Database {
	seconds, _ := a.positive("time_limit", expr.Value.Seconds)
	d := &outlet.Database{TimeLimit: cmp.Or(time.Duration(min(seconds, maxTimeLimit.Seconds())*float64(time.Second)), defaultDatabaseLimit)}
	value := a.get("database")
	var err error
	switch d.Address, err = address.Parse(value.Text()); {
	case errors.Is(err, address.ErrUnset):
		d.Unset = err
	case err != nil && value.Set:
		value.Errorf("%v", err)
	case d.Address.System == address.SQLite:
		d.Address.Path = value.Resolve(d.Address.Path)
	}
	a.decoder.faults.Hide(d.Address.Passwords()...)
	return d
}

var looksLikeAddress = regexp.MustCompile(`(?i)^((postgres\w*|mysql|mariadb|sqlserver)://|sqlite3?:)`)

// origin decodes where a table comes from: a file, or a database and a query.
func (a arguments) origin(block *hcl.Block, table *Table) {
	if !a.has("database") && !a.has("query") {
		file := a.get("file")
		switch {
		case !a.has("file"):
			a.decoder.faults.Errorf(block.DefRange, `Missing required argument: a table needs "file", or else "database" and "query".`)
			return
		case file.IsText() && looksLikeAddress.MatchString(file.Text()):
			file.Errorf("names a database. Call the argument database, and add a query")
		default:
			table.Source.Path = file.Path()
		}
		table.At = file.At
		a.refuse("is for a database, and not for a file", "time_limit")
		return
	}
	if !a.has("database") || !a.has("query") {
		a.decoder.faults.Errorf(block.DefRange, `database and query go together, as in database = "sqlite:plant.db" and query = "select * from orders"`)
		return
	}
	a.refuse("is for a file, and not for a query", "file", "sheet", "encoding", "separator", "header_row", "hidden_rows", "short_rows")
	query := a.get("query")
	table.Database, table.Query, table.At = a.database(), query.Text(), query.At
	if query.IsText() && strings.TrimSpace(table.Query) == "" {
		query.Errorf("must not be empty")
	}
	if table.Database.Unset != nil {
		a.get("database").Errorf("%v", table.Database.Unset)
	}
	if table.Database.Address.System == address.SQLite {
		table.Source.Path = table.Database.Address.Path
	}
}

// refuse reports those of some arguments that are given.
func (a arguments) refuse(why string, names ...string) {
	for _, name := range names {
		if a.has(name) {
			a.decoder.faults.Errorf(a.Attributes[name].NameRange, "%s %s", name, why)
		}
	}
}
