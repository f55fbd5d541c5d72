package load

import (
	"context"
	"slices"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/database"
	"github.com/mmsrun/mmsrun/internal/base/database/address"
	"github.com/mmsrun/mmsrun/internal/base/secret"
	"github.com/mmsrun/mmsrun/internal/scenario/decl"
	"github.com/mmsrun/mmsrun/internal/scenario/diag"
	"github.com/mmsrun/mmsrun/internal/scenario/source"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/query"
)

// queriesOf returns a function that readies a scenario's queries. Those that are alike run once, so that all lines
// and days see the same rows.
func queriesOf(ctx context.Context) func(*decl.Scenario) {
	type key struct {
		address   address.Address
		statement string
	}
	known := map[key]*grid.Query{}
	return func(declared *decl.Scenario) {
		for _, table := range decl.Blocks[*decl.Table](declared) {
			if table.Database == nil || table.Faulty {
				continue
			}
			k := key{table.Database.Address, strings.TrimSpace(table.Query)}
			if k.address.System == address.SQLite {
				k.address.Path = source.Identity(k.address.Path)
			}
			if known[k] == nil {
				known[k] = query.New(ctx, database.Database{Address: table.Database.Address, TimeLimit: table.Database.TimeLimit}, table.Query, "query at "+diag.Cite(table.At))
			}
			table.Source.Query = known[k]
		}
	}
}

// Masked returns the values of variables as they may be stored: without passwords, and without any piece of one.
func (c *Campaign) Masked(variables map[string]string) map[string]string {
	masked := map[string]string{}
	for name, value := range variables {
		masked[name] = secret.Mask(value, c.passwords...)
		if value != "" && slices.ContainsFunc(c.passwords, func(password string) bool { return strings.Contains(password, value) }) {
			masked[name] = secret.Stars
		}
	}
	return masked
}

// ReadsServer reports whether any table is a query of a database that is no file.
func (c *Campaign) ReadsServer() bool {
	return slices.ContainsFunc(c.scenarios, func(s *scenario) bool {
		return slices.ContainsFunc(decl.Blocks[*decl.Table](s.Declared), func(table *decl.Table) bool {
			return table.Source.Query != nil && table.Source.Path == ""
		})
	})
}
