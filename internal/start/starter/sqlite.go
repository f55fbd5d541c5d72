package starter

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/database"
	"github.com/mmsrun/mmsrun/internal/base/database/address"
	"github.com/mmsrun/mmsrun/internal/table/grid"
	"github.com/mmsrun/mmsrun/internal/table/query"
)

func selectAll(table string) string {
	return `select * from "` + strings.ReplaceAll(table, `"`, `""`) + `"`
}

// surveyDatabase takes each table and view of an SQLite file for a sheet. One that is empty or cannot be read is of no kind.
func surveyDatabase(ctx context.Context, path string) (all []found, err error) {
	d := database.Database{Address: address.Address{System: address.SQLite, Path: path}, TimeLimit: 2 * time.Minute}
	names, err := d.Read(ctx, `select name from sqlite_schema where type in ('table', 'view') and name not like 'sqlite\_%' escape '\' order by rowid`)
	if err != nil {
		return nil, err
	}
	for _, row := range names.Rows {
		var f found
		name, label := row[0].Text, path+", table "+row[0].Text
		if g, err := query.New(ctx, d, fmt.Sprint(selectAll(name), " limit ", mostSurveyed), label).Grid(); err == nil && len(grid.Head(g.Rows, 0)) > 1 {
			f = surveyTable(g, name)
		}
		f.sheet, f.query = name, query.New(ctx, d, selectAll(name), label)
		all = append(all, f)
	}
	return all, ctx.Err()
}
