package publish

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/mmsrun/mmsrun/internal/base/series"
	"github.com/mmsrun/mmsrun/internal/dev/dbserver"
	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

func TestADiskThatRefusesAnyStepLeavesAllOrNothing(t *testing.T) {
	testrun.Long(t)
	servers.Each(t, func(t *testing.T, db *dbserver.Database) {
		outcomes := map[string]int{}
		for n, failed := 1, "any"; failed != ""; n++ {
			folder := siteOn(t, db)
			must(t, ready(t, folder, "mon").publish())
			r, steps := ready(t, folder, "tue"), 0
			failed = ""
			r.step = func(name string) error {
				if steps++; steps == n {
					failed = name
					return syscall.ENOSPC
				}
				return nil
			}
			morning := "tue"
			if err := r.publish(); errors.Is(err, series.ErrUnfinished) {
				must(t, ready(t, folder, "mon").check())
			} else if err != nil {
				morning = "mon"
			}
			if (r.document.Published != nil) != (morning == "tue") {
				t.Errorf("at %s the document says %+v", failed, r.document.Published)
			}
			expectMorning(t, folder, db, morning, failed)
			outcomes[morning]++
		}
		if outcomes["mon"] < 8 || outcomes["tue"] < 8 {
			t.Errorf("too few steps were tried: %v", outcomes)
		}
	}, "sqlite")
}

func TestACommitThatIsRefusedOrUnanswered(t *testing.T) {
	servers.Each(t, func(t *testing.T, db *dbserver.Database) {
		folder := siteOn(t, db)
		must(t, ready(t, folder, "mon").publish())
		r := ready(t, folder, "tue")
		if db.System == "sqlite" { // its commit waits for readers
			reader, err := db.Query("select * from plan")
			must(t, err)
			reader.Next()
			r.outlets.Blocks[2].TimeLimit /= 120
			if err := r.publish(); err == nil || errors.Is(err, series.ErrUnfinished) {
				t.Errorf("got %v", err)
			}
			must(t, reader.Close())
			expectMorning(t, folder, db, "mon", "after a refusal")
			return
		}
		r.step = func(name string) error {
			if name == "decide" && db.System == "postgres" {
				db.Do("select pg_terminate_backend(pid, 60000) from pg_stat_activity where datname = current_database() and state = 'idle in transaction'")
			} else if name == "decide" {
				db.Do("kill " + db.Text("select trx_mysql_thread_id from information_schema.innodb_trx where trx_rows_modified > 0"))
			}
			return nil
		}
		if err := r.publish(); !errors.Is(err, series.ErrUnfinished) || strings.Contains(read(t, folder, "plans", ".publishing", "note"), dbserver.Password) {
			t.Errorf("got %v", err)
		}
		must(t, ready(t, folder, "mon").check())
		expectMorning(t, folder, db, "tue", "after a lost answer")
	})
}

func TestOfSeveralPublishersOneWins(t *testing.T) {
	servers.Each(t, func(t *testing.T, db *dbserver.Database) {
		folder := siteOn(t, db)
		runs, errs := []*run{ready(t, folder, "mon"), ready(t, folder, "mon"), ready(t, folder, "mon")}, make([]error, 3)
		var all sync.WaitGroup
		for i, r := range runs {
			all.Go(func() { errs[i] = r.publish() })
		}
		all.Wait()
		expectMorning(t, folder, db, "mon", fmt.Sprint(errs))
		var winners []*run
		for i, err := range errs {
			if err == nil {
				winners = append(winners, runs[i])
			} else if !errors.Is(err, ErrOutdated) {
				t.Error(err)
			}
		}
		if len(winners) != 1 {
			t.Fatal(errs)
		}
		must(t, winners[0].Publish(t.Context(), ready(t, folder, "tue").document))
		expectMorning(t, folder, db, "tue", "after the winner's second")
	})
}

func TestCheckingChangesNothingAndFindsWhatIsInTheWay(t *testing.T) {
	folder := site(t, morningScenario+"publish \"plan\" {\ndatabase = \"sqlite:mes.db\"\ntable = \"plan\"\n}\n")
	if must(t, ready(t, folder, "mon").check()); tree(folder) != "" {
		t.Fatalf("checking left %s", tree(folder))
	}
	for path, wanted := range map[string]string{
		"suppliers/MON.csv": "did not write it as a list of call-offs", "lineside.csv/x": "it is a folder", "plans": "cannot write to", "suppliers": "not a directory", "mes.db": "not a database",
	} {
		must(t, os.MkdirAll(filepath.Join(folder, filepath.Dir(path)), 0o777))
		must(t, os.WriteFile(filepath.Join(folder, path), []byte(strings.Repeat("someone's own\n", 100)), 0o666))
		if err := ready(t, folder, "mon").check(); err == nil || !strings.Contains(err.Error(), wanted) || tree(folder) != path {
			t.Errorf("with %s: %v, and the files are %s", path, err, tree(folder))
		}
		must(t, os.RemoveAll(filepath.Join(folder, strings.Split(path, "/")[0])))
	}
}
