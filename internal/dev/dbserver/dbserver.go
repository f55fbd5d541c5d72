// Package dbserver gives tests a real PostgreSQL and a real MariaDB, on loopback, with their data in a temporary folder.
package dbserver

import (
	"cmp"
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	_ "github.com/go-sql-driver/mysql" // for database/sql
	_ "github.com/jackc/pgx/v5/stdlib"
	_ "github.com/ncruces/go-sqlite3/driver"

	"github.com/mmsrun/mmsrun/internal/dev/testrun"
)

// Password is the servers', with the characters that a URL gives a meaning.
const Password = "s3c:r/e@t#zq"

var errAbsent = errors.New("it is not installed")

// Servers starts each server when a test first needs it. TestMain calls Stop.
type Servers struct {
	mutex   sync.Mutex
	started map[string]func() (port string, err error)
	stops   []func()
}

// Database is an empty one, with a connection that shares no code with the product's.
type Database struct {
	// System is "postgres", "mysql" or "sqlite".
	System, URL string
	*sql.DB
	t *testing.T
}

// Each runs a test on a new database of each system, or of those that are named.
func (s *Servers) Each(t *testing.T, test func(*testing.T, *Database), systems ...string) {
	if systems == nil {
		systems = []string{"sqlite", "postgres", "mysql"}
	}
	for _, system := range systems {
		t.Run(system, func(t *testing.T) { test(t, s.create(t, system)) })
	}
}

func (s *Servers) create(t *testing.T, system string) *Database {
	d := &Database{System: system, t: t}
	if system == "sqlite" {
		path := filepath.Join(t.TempDir(), "plant.db")
		d.URL = "sqlite:" + path
		d.open("sqlite3", "file:"+filepath.ToSlash(path))
		d.Do("pragma user_version = 1")
		return d
	}
	port, err := s.port(system)
	if errors.Is(err, errAbsent) {
		testrun.Lack(t, system, ": ", err)
	} else if err != nil {
		t.Fatal(system, ": ", err)
	}
	name := fmt.Sprintf("d%x", rand.Text()[:12]) // in digits that cannot spell a part of the password
	d.open(login(system, port, ""))
	d.Do("create database " + name)
	d.open(login(system, port, name))
	d.URL = fmt.Sprintf("%s://planner:%s@127.0.0.1:%s/%s", system, Password, port, name)
	return d
}

func login(system, port, name string) (driver, source string) {
	if system == "mysql" {
		return "mysql", fmt.Sprintf("planner:%s@tcp(127.0.0.1:%s)/%s?sql_mode=%%27ANSI_QUOTES%%27", Password, port, name)
	}
	return "pgx", fmt.Sprintf("host=127.0.0.1 port=%s user=planner password=%s dbname=%s", port, Password, cmp.Or(name, "postgres"))
}

func (d *Database) open(driver, source string) {
	pool, err := sql.Open(driver, source)
	if err != nil {
		d.t.Fatal(err)
	}
	d.DB = pool
	pool.SetMaxIdleConns(0) // one that is kept would remember a table's columns
	d.t.Cleanup(func() { _ = pool.Close() })
}

// Do runs statements that must succeed. In all systems, a name may stand in double quotes.
func (d *Database) Do(statements ...string) {
	d.t.Helper()
	for _, statement := range statements {
		if _, err := d.Exec(statement); err != nil {
			d.t.Fatalf("%s: %v", statement, err)
		}
	}
}

// Text gives a query's rows as "a,b;c,NULL", or else "error: " and the error.
func (d *Database) Text(query string) string {
	rows, err := d.Query(query)
	if err != nil {
		return "error: " + err.Error()
	}
	defer rows.Close() //nolint:errcheck // Err reports
	columns, _ := rows.Columns()
	var lines []string
	for rows.Next() {
		values, into := make([]sql.NullString, len(columns)), make([]any, len(columns))
		for i := range into {
			into[i] = &values[i]
		}
		err = errors.Join(err, rows.Scan(into...))
		texts := make([]string, len(columns))
		for i, value := range values {
			if texts[i] = value.String; !value.Valid {
				texts[i] = "NULL"
			}
		}
		lines = append(lines, strings.Join(texts, ","))
	}
	if err = errors.Join(err, rows.Err()); err != nil {
		return "error: " + err.Error()
	}
	return strings.Join(lines, ";")
}

func (s *Servers) port(system string) (string, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.started == nil {
		s.started = map[string]func() (string, error){}
	}
	if s.started[system] == nil {
		s.started[system] = sync.OnceValues(func() (string, error) { return s.start(system) })
	}
	return s.started[system]()
}

// Stop ends the servers, and deletes their data.
func (s *Servers) Stop() {
	for _, stop := range s.stops {
		defer stop()
	}
}

// find also looks where Debian keeps the programs of servers.
func find(program string) string {
	if path, err := exec.LookPath(program); err == nil {
		return path
	}
	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/" + program)
	path, _ := exec.LookPath(append(found, "/usr/sbin/"+program)[0])
	return path
}

// commands returns what sets a server's folder up, given a file "setup" in it, and what then runs the server.
func commands(system, folder, port string) (setup string, install, serve []string) {
	data, file := filepath.Join(folder, "data"), filepath.Join(folder, "setup")
	if system == "postgres" {
		return Password,
			[]string{find("initdb"), "-D", data, "-U", "planner", "--pwfile", file, "-A", "md5", "-E", "UTF8", "--locale", "C", "--no-sync"},
			[]string{find("postgres"), "-D", data, "-h", "127.0.0.1", "-p", port, "-k", "", "-F", "-c", "timezone=Europe/Berlin", "-c", "datestyle=German"}
	}
	// It is as lax as a server can be set to be.
	small := []string{"--no-defaults", "--datadir=" + data, "--innodb-log-file-size=8M", "--innodb-buffer-pool-size=32M", "--innodb-flush-log-at-trx-commit=0", "--debug-no-sync"}
	return fmt.Sprintf("create user planner identified by '%s';\ngrant all on *.* to planner with grant option;\n", Password),
		append(append([]string{find("mariadb-install-db")}, small...), "--skip-test-db", "--skip-name-resolve"),
		append(append([]string{find("mariadbd")}, small...), "--bind-address=127.0.0.1", "--port="+port, "--socket="+filepath.Join(folder, "socket"),
			"--init-file="+file, "--skip-name-resolve", "--sql-mode=", "--default-storage-engine=MyISAM")
}

func (s *Servers) start(system string) (port string, err error) {
	folder, err := os.MkdirTemp("", "mmsrun-"+system)
	if err != nil {
		return "", err
	}
	s.stops = append(s.stops, func() { _ = os.RemoveAll(folder) })
	if port, err = FreePort(); err != nil {
		return "", err
	}
	setup, install, serve := commands(system, folder, port)
	if install[0] == "" || serve[0] == "" {
		return "", errAbsent
	}
	command := func(line []string) *exec.Cmd {
		c := exec.Command(line[0], line[1:]...)
		c.Dir, c.Env = folder, append(os.Environ(), "TMPDIR="+folder)
		confine(c)
		return c
	}
	if err := errors.Join(os.WriteFile(filepath.Join(folder, "setup"), []byte(setup), 0o644), handOver(folder)); err != nil {
		return "", err
	}
	if said, err := command(install).CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, said)
	}
	var said strings.Builder
	server := command(serve)
	if server.Stderr = &said; server.Start() != nil {
		return "", fmt.Errorf("%s does not start", serve[0])
	}
	running, ended := context.WithCancel(context.Background())
	go func() { _ = server.Wait(); ended() }()
	s.stops = append(s.stops, func() { halt(server.Process, system); <-running.Done() })
	pool, err := sql.Open(login(system, port, ""))
	if err != nil {
		return "", err
	}
	defer pool.Close() //nolint:errcheck // it only waits
	for deadline := time.Now().Add(2 * time.Minute); running.Err() == nil; time.Sleep(50 * time.Millisecond) {
		if err = pool.PingContext(running); err == nil || time.Now().After(deadline) {
			return port, err
		}
	}
	return "", fmt.Errorf("it ended: %s", &said)
}

// FreePort returns a port of loopback on which nothing listens.
func FreePort() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	return port, listener.Close()
}
