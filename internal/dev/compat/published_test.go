package compat

import (
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	_ "github.com/ncruces/go-sqlite3/driver"
)

// The fixture has a table, a supplier's file and line-side lists, and a second publication that was killed half-way.
func TestStoredPublicationIsCompletedAndReplaced(t *testing.T) {
	kept, err := filepath.Abs("testdata/outlets")
	must(t, err)
	t.Chdir(t.TempDir())
	must(t, os.CopyFS(".", os.DirFS(kept)))
	mes, err := sql.Open("sqlite3", "file:mes.db")
	must(t, err)
	defer func() { must(t, mes.Close()) }()
	_, err = mes.Exec(`create table log (entry text);
		create trigger logged after insert on sequence begin insert into log values (new."order" || '/' || new.assembly_lane); end`)
	must(t, err)

	mmsrun(t, "week.hcl", "--publish", "--var", "supplier=Bolt")
	var inserted, columns string
	must(t, mes.QueryRow(`select group_concat(entry, ' '), (select count(*) from pragma_table_info('sequence')) from log`).Scan(&inserted, &columns))
	got := fmt.Sprint(inserted, " in ", columns, recorded(t, "plans/*.csv"), recorded(t, "suppliers/*"))
	if filepath.ToSlash(got) != "1/1 2/1 3/2 1/1 2/1 3/2 in 9[plans/plan-001.csv plans/plan-002.csv plans/plan-003.csv] [suppliers/Bolt.csv]" {
		refuse(t, []string{"publishing over a stored publication gives " + got})
	}

	mmsrun(t, "week.hcl", "--publish")
	for now, then := range map[string]string{
		"plans/plan-002.csv": "plans/.publishing/plan-002.csv", "suppliers/Acme.csv": "suppliers/.mmsrun-*", "lineside.csv": ".mmsrun-*",
	} {
		if text := read(t, now); text != read(t, recorded(t, filepath.Join(kept, then))[0]) {
			refuse(t, []string{now + " is now:\n" + text})
		}
	}
}
