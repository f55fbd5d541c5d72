package query

import (
	"fmt"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/database"
	"github.com/mmsrun/mmsrun/internal/base/database/address"
	"github.com/mmsrun/mmsrun/internal/dev/dbserver"
	"github.com/mmsrun/mmsrun/internal/table"
	"github.com/mmsrun/mmsrun/internal/table/headed"
)

func TestTypedColumnsReachTheReadersAsTheyAre(t *testing.T) {
	var servers dbserver.Servers
	t.Cleanup(servers.Stop)
	servers.Each(t, func(t *testing.T, db *dbserver.Database) {
		db.Do(`create table orders ("order" bigint, product char(8), quantity decimal(9,3), due date, colour text)`,
			"insert into orders values (9007199254740993, 'van', 2, '2026-03-02', null), (7, 'car  ', 1, null, '=red')",
			"create table stock (part char(8), quantity decimal(9,3))", "insert into stock values ('glue', 1.200), ('oil', 1.234)")
		read := func(kind, statement string) table.Content {
			a, _ := address.Parse(db.URL)
			content, err := table.Read(kind, headed.Source{Query: New(t.Context(), database.Database{Address: a, TimeLimit: time.Minute}, statement, "q"), Context: headed.NewContext()})
			if err != nil {
				t.Fatal(err)
			}
			return content
		}
		got := ""
		for _, e := range read("orders", "select * from orders order by 1").List.Entries {
			got += fmt.Sprintf("%s %q %d %q; ", e.Order, e.Product, e.Units, e.Values)
		}
		for _, d := range read("supply", "select * from stock order by 1").Supply.Deliveries {
			got += fmt.Sprintf("%s %g at %s; ", d.Part.Text, d.Quantity, d.Part.At)
		}
		if got != `7 "car" 1 ["" "=red"]; 9007199254740993 "van" 2 ["2026-03-02" ""]; glue 1.2 at q, row 1, column "part"; oil 1.234 at q, row 2, column "part"; ` {
			t.Error(got)
		}
	})
}
