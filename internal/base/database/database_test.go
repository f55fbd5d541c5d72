package database

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/database/address"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/dev/dbserver"
)

var servers dbserver.Servers

func TestMain(m *testing.M) {
	defer servers.Stop()
	m.Run()
}

func at(t *testing.T, url string) Database {
	t.Helper()
	a, err := address.Parse(url)
	if err != nil {
		t.Fatal(err)
	}
	return Database{a, time.Minute}
}

func expectError(t *testing.T, err error, wanted string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), wanted) || strings.Contains(err.Error(), "zq") {
		t.Errorf("got the error %v, want one with %q and no password", err, wanted)
	}
}

func TestValuesAreReadExactly(t *testing.T) {
	type typed struct {
		kind, literal string
		want          Value
	}
	onServers := []typed{
		{"decimal(10,3)", "1.2", Value{Exact, "1.200"}}, {"decimal(30,0)", "123456789012345678901234567890", Value{Exact, "123456789012345678901234567890"}},
		{"date", "'2026-03-02'", Value{Date, "2026-03-02"}}, {"time", "'00:05:00'", Value{Text, "00:05:00"}},
	}
	cases := map[string][]typed{
		"postgres": append([]typed{
			{"boolean", "true", Value{Bool, "true"}}, {"real", "0.1", Value{Float, "0.1"}}, {"bytea", `'\x00ff'`, Value{Text, "00ff"}}, {"bytea", "'A7'", Value{Text, "A7"}},
			{"timestamp", "'2026-03-02 06:00:00.5'", Value{Date, "2026-03-02 06:00:00.5"}}, {"timestamptz", "'2026-03-02 05:00Z'", Value{Date, "2026-03-02 06:00:00+01"}},
			{"date", "'infinity'", Value{Date, "9999-12-31"}}, {"interval", "'1 day 2 hours 3.5 seconds'", Value{Text, "26:00:03.5"}}, {"interval", "'2 days'", Value{Text, "48:00:00"}},
			{"interval", "'90 seconds'", Value{Text, "00:01:30"}}, {"text[]", "array['TOW', 'SUN ROOF']", Value{Text, "TOW,SUN ROOF"}},
		}, onServers...),
		"mysql": append([]typed{
			{"boolean", "true", Value{Exact, "1"}}, {"bit(1)", "1", Value{Exact, "1"}}, {"float", "0.1", Value{Float, "0.1"}}, {"binary(4)", "'A7'", Value{Text, "A7"}}, {"blob", "x'00ff'", Value{Text, "00ff"}},
			{"bigint unsigned", "18446744073709551615", Value{Exact, "18446744073709551615"}}, {"datetime", "'2026-03-02 06:00'", Value{Date, "2026-03-02 06:00:00"}},
			{"date", "'0000-00-00'", Value{}}, {"varchar(9) character set latin1", "'Tür'", Value{Text, "Tür"}},
		}, onServers...),
		"sqlite": {
			{"decimal(10,3)", "1.200", Value{Float, "1.2"}}, {"blob", "x'00ff'", Value{Text, "00ff"}},
			{"datetime", "'2026-03-02 06:00'", Value{Text, "2026-03-02 06:00"}}, {"datetime", "'2026-03-02T06:00:00Z'", Value{Text, "2026-03-02T06:00:00Z"}},
		},
	}
	servers.Each(t, func(t *testing.T, db *dbserver.Database) {
		all := append(cases[db.System], typed{"bigint", "9007199254740993", Value{Exact, "9007199254740993"}}, typed{"integer", "null", Value{}},
			typed{"double precision", "0.30000000000000004", Value{Float, "0.30000000000000004"}}, typed{"varchar(9)", "'007'", Value{Text, "007"}})
		var columns []string
		for i, c := range all {
			columns = append(columns, fmt.Sprint("c", i, " ", c.kind))
		}
		db.Do("create table t ("+strings.Join(columns, ",")+")", "insert into t values ("+strings.Join(lists.Map(all, func(c typed) string { return c.literal }), ",")+")")
		result, err := at(t, db.URL).Read(t.Context(), "-- all\n/* of * it **/ select * from t; ")
		if err != nil {
			t.Fatal(err)
		}
		for i, c := range all {
			if got := result.Rows[0][i]; got != c.want {
				t.Errorf("%s %s is %+v, want %+v", c.kind, c.literal, got, c.want)
			}
		}
	})
}

func TestAQueryChangesNothing(t *testing.T) {
	servers.Each(t, func(t *testing.T, db *dbserver.Database) {
		db.Do("create table t (n integer)", "insert into t values (1)")
		file := filepath.Join(t.TempDir(), "written")
		queries := []string{
			"delete from t", "drop table t", "select 1; delete from t", "select 1; commit; delete from t", "commit", "create table u as select 1",
			"with gone as (delete from t returning n) select * from gone", "with one as (select 1) delete from t returning n", "select * into u from t",
			"attach '" + file + "' as other", "vacuum into '" + file + "'", "pragma user_version = 7", "select 1; pragma user_version = 7",
			"select * from t into outfile '" + file + "'", "/*! set statement tx_read_only = 0 for create table u */ select 1",
		}
		switch db.System {
		case "postgres":
			db.Do("create function wipe() returns int language sql as 'delete from t returning n'")
			queries = append(queries, "select wipe()", "select set_config('transaction_read_only', 'off', true), wipe()")
		case "mysql":
			db.Do("create function wipe() returns int begin delete from t; return 1; end")
			queries = append(queries, "select wipe()")
		}
		for _, query := range queries {
			if _, err := at(t, db.URL).Read(t.Context(), query); err == nil {
				t.Errorf("%s is not refused", query)
			}
		}
		if _, err := os.Stat(file); err == nil || db.Text("select * from t") != "1" || !strings.HasPrefix(db.Text("select * from u"), "error") {
			t.Errorf("something was written: t has %q", db.Text("select * from t"))
		}
	})
}

func TestFailuresAreNamed(t *testing.T) {
	servers.Each(t, func(t *testing.T, db *dbserver.Database) {
		read := func(d Database, query string) error {
			_, err := d.Read(t.Context(), query)
			return err
		}
		db.Do("create table t (n integer)")
		expectError(t, read(at(t, db.URL), "select colour from t"), "colour")
		endless := map[string]string{
			"postgres": "select pg_sleep(600)", "mysql": "select sleep(600)", "sqlite": "with recursive r(n) as (select 1 union all select n + 1 from r) select max(n) from r",
		}[db.System]
		expectError(t, read(Database{at(t, db.URL).Address, 100 * time.Millisecond}, endless), "took longer than 100ms")
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond) // as by Ctrl-C
		defer cancel()
		if _, err := at(t, db.URL).Read(ctx, endless); !errors.Is(err, ctx.Err()) {
			t.Errorf("an interrupted query gives %v", err)
		}
		if db.System == "sqlite" {
			expectError(t, read(at(t, db.URL), `select "colour" from t`), "no such column") // and not the text "colour"
			expectError(t, read(at(t, db.URL), "select cast(x'fc' as text) as door"), `under "door" that is not UTF-8`)
			expectError(t, read(at(t, db.URL), "select randomblob(500000000)"), "out of memory")
			expectError(t, read(at(t, db.URL+"x"), "select 1"), "no such file")
			if _, err := os.Stat(at(t, db.URL+"x").Address.Path); err == nil {
				t.Error("reading made a file")
			}
			return
		}
		wrong := strings.Replace(db.URL, "s3c", "bad", 1)
		expectError(t, read(at(t, wrong), "select 1"), map[string]string{"postgres": "password authentication failed", "mysql": "Access denied"}[db.System])
		t.Setenv("PGPASSWORD", dbserver.Password)
		t.Setenv("MYSQL_PWD", dbserver.Password)
		if err := read(at(t, strings.Replace(db.URL, ":"+dbserver.Password, "", 1)), "select 1"); err != nil {
			t.Error(err)
		}
	})
}

func TestAServerThatIsDownOrSilent(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	port, portErr := dbserver.FreePort()
	if err != nil || portErr != nil {
		t.Fatal(err, portErr)
	}
	defer silent.Close() //nolint:errcheck // it has accepted nothing
	for _, system := range []string{"postgres", "mysql", "sqlserver"} {
		_, err := at(t, system+"://u:pwzq@127.0.0.1:"+port+"/erp").Read(t.Context(), "select 1")
		expectError(t, err, system+"://127.0.0.1:"+port+"/erp: cannot connect")
		_, err = Database{at(t, system+"://u:pwzq@"+silent.Addr().String()+"/erp").Address, 50 * time.Millisecond}.Read(t.Context(), "select 1")
		expectError(t, err, "took longer")
	}
}

func TestTransactSQLIsVettedByItsWords(t *testing.T) {
	for query, reads := range map[string]bool{
		"select last_update, [delete], 'it''s; drop' from t -- insert": true, "select 1 /* into */": true,
		"select 1 delete from t": false, "select 1delete from t": false, "select * into u from t": false, "select 1 commit": false, "select 1 /* /* */ ' */ drop table t --'": false,
	} {
		if err := vetTransactSQL(query); (err == nil) != reads {
			t.Errorf("%s: %v", query, err)
		}
	}
}

func content(attribute string, rows ...[]string) Content {
	return Content{[]Column{{Name: "position", Kind: Exact, Marks: true}, {Name: "order", Identifies: true}, {Name: attribute}}, rows}
}

func replace(t *testing.T, db *dbserver.Database, table string, c Content) error {
	r, err := at(t, db.URL).Replace(t.Context(), []string{table}, c)
	if err == nil {
		defer r.Close()
		_, err = r.Commit(t.Context())
	}
	return err
}

func TestReplacing(t *testing.T) {
	servers.Each(t, func(t *testing.T, db *dbserver.Database) {
		const odd, value = "se\"q`; drop table t; -- ?", `'); drop table t; -- \ $1 ? 🚜`
		expect := func(err error, query, want string) {
			t.Helper()
			if got := db.Text(query); err != nil || !strings.HasPrefix(got, want) || got != want && want != "error" {
				t.Errorf("%s gives %q, want %q; %v", query, got, want, err)
			}
		}
		quoted := `"se""q` + odd[4:] + `"`
		db.Do(`create table t ("order" text)`, "insert into t values ('kept')")
		expect(at(t, db.URL).Probe(t.Context(), []string{odd}, content("colour").Columns), "select * from "+quoted, "error")
		r, err := at(t, db.URL).Replace(t.Context(), []string{odd}, content("colour", []string{"1", "A", "red"}))
		if err != nil {
			t.Fatal(err)
		}
		r.Close()
		expect(nil, "select * from "+quoted, "error")

		expect(replace(t, db, odd, content("colour", []string{"1", "007", value}, []string{"2", "", ""})), "select * from "+quoted, "1,007,"+value+";2,NULL,NULL")
		expect(replace(t, db, odd, content(odd, []string{"1", "B", "x"})), "select * from "+quoted, "1,B,NULL,x")
		schema := map[string]string{"postgres": "public", "sqlite": "main", "mysql": filepath.Base(db.URL)}[db.System]
		expect(replace(t, db, schema+"."+odd, content("Colour", []string{"1", "C", "red"})), "select * from "+quoted, "1,C,red,NULL")

		expectError(t, at(t, db.URL).Probe(t.Context(), []string{"t"}, content("colour").Columns), "holds something else")
		expectError(t, replace(t, db, "t", content("colour")), "holds something else")
		expect(nil, "select * from t", "kept")

		engine := map[string]string{"mysql": " engine = InnoDB"}[db.System]
		db.Do(`create table own (position integer, "order" integer, colour varchar(3))`+engine, "insert into own values (1, 5, 'red')")
		expectError(t, replace(t, db, "own", content("colour", []string{"1", "007", "red"})), `does not keep "007"`)
		if db.System != "sqlite" {
			expectError(t, replace(t, db, "own", content("colour", []string{"1", "7", "green"})), "too long")
		}
		expect(nil, "select * from own", "1,5,red")
		switch db.System {
		case "mysql":
			db.Do("create table old (position integer) engine = MyISAM")
			expectError(t, at(t, db.URL).Probe(t.Context(), []string{"old"}, content("colour").Columns), "no transactions")
		case "postgres":
			expectError(t, replace(t, db, "own", content(strings.Repeat("x", 64))), "cannot keep the name")
		}
	})
}

func TestProbingFindsMissingRights(t *testing.T) {
	servers.Each(t, func(t *testing.T, db *dbserver.Database) {
		user := "r" + filepath.Base(db.URL)
		if err := replace(t, db, "plan", content("colour")); err != nil {
			t.Fatal(err)
		}
		db.Do("create user "+user+map[string]string{"postgres": " password '", "mysql": " identified by '"}[db.System]+dbserver.Password+"'", "grant select on plan to "+user)
		if db.System == "mysql" {
			db.Do("grant select on " + filepath.Base(db.URL) + ".* to " + user)
		} else {
			db.Do("revoke create on schema public from public")
		}
		for _, table := range []string{"plan", "missing"} {
			expectError(t, at(t, strings.Replace(db.URL, "planner", user, 1)).Probe(t.Context(), []string{table}, content("colour").Columns), "denied")
		}
	}, "postgres", "mysql")
}

func TestAReaderSeesOneWholeContent(t *testing.T) {
	servers.Each(t, func(t *testing.T, db *dbserver.Database) {
		edition := func(name string) Content { // it takes several inserts
			c := content("edition")
			for k := range 1500 {
				c.Rows = append(c.Rows, []string{fmt.Sprint(k), fmt.Sprint(name, k), name})
			}
			return c
		}
		const count = "select edition, count(*) from plan group by edition"
		if err := replace(t, db, "plan", edition("a")); err != nil {
			t.Fatal(err)
		}
		r, err := at(t, db.URL).Replace(t.Context(), []string{"plan"}, edition("b"))
		if err != nil {
			t.Fatal(err)
		}
		before := db.Text(count)
		_, err = r.Commit(t.Context())
		if r.Close(); err != nil || before != "a,1500" || db.Text(count) != "b,1500" {
			t.Fatalf("a reader saw %s and then %s; %v", before, db.Text(count), err)
		}
		var writers, reader sync.WaitGroup
		writing, done := context.WithCancel(t.Context())
		reader.Go(func() {
			for last := false; !last; {
				last = writing.Err() != nil
				if seen := db.Text(count); seen[1:] != ",1500" {
					t.Errorf("a reader saw %s", seen)
					return
				}
			}
		})
		for _, name := range []string{"c", "d", "e"} {
			writers.Go(func() {
				if err := replace(t, db, "plan", edition(name)); err != nil {
					t.Error(err)
				}
			})
		}
		writers.Wait()
		done()
		reader.Wait()
	})
}
