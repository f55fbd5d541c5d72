package database

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ncruces/go-sqlite3"
)

func sqLite() *dialect {
	return &dialect{
		connect: connectSQLite, quotes: `""`, marker: "?",
		types: map[Kind]string{Text: "text", Exact: "integer", Date: "text"},
		begin: []string{"begin immediate"}, empty: []string{"delete from %[1]s"},
		isMissing: func(err error) bool { return strings.Contains(err.Error(), "no such table") },
	}
}

// sqlite does without database/sql, whose drivers turn a date's text into a time, and lose whether it had a zone.
type sqlite struct {
	*sqlite3.Conn
	// created is the file, if this connection has made it.
	created string
}

func connectSQLite(ctx context.Context, d Database, writing bool) (connection, error) {
	path, err := filepath.Abs(d.Address.Path) // so that no name is special, as :memory: is
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	isNew := errors.Is(err, fs.ErrNotExist)
	switch {
	case isNew && !writing:
		return nil, errors.New("there is no such file")
	case err == nil && !info.Mode().IsRegular():
		return nil, errors.New("it is not a file")
	}
	open := func(flags sqlite3.OpenFlag, statements ...string) (connection, error) {
		conn, err := sqlite3.OpenFlags(path, flags)
		if err != nil {
			return nil, err
		}
		c := sqlite{Conn: conn}
		if isNew {
			c.created = path
		}
		c.Limit(sqlite3.LIMIT_ATTACHED, 0)
		_ = c.BusyTimeout(d.serverLimit()) // it fails only on a closed connection
		return prepared(ctx, c, append(statements, "select count(*) from sqlite_schema")...)
	}
	if writing {
		return open(sqlite3.OPEN_READWRITE | sqlite3.OPEN_CREATE)
	}
	c, err := open(sqlite3.OPEN_READONLY, "pragma query_only = on")
	if errors.Is(err, sqlite3.READONLY) { // a writer was killed, and SQLite must first undo its work
		return open(sqlite3.OPEN_READWRITE, "pragma query_only = on")
	}
	return c, err
}

func (s sqlite) close() {
	s.SetInterrupt(context.Background())
	_ = s.Close() // nothing depends on it
	if info, err := os.Stat(s.created); err == nil && info.Size() == 0 {
		_ = os.Remove(s.created)
	}
}

func (s sqlite) exec(ctx context.Context, statement string, arguments ...any) error {
	_, err := s.query(ctx, statement, arguments...)
	return err
}

func (s sqlite) query(ctx context.Context, statement string, arguments ...any) (result *Result, err error) {
	defer func() { // this SQLite panics at its limit of memory
		if cause := recover(); cause != nil {
			if err, _ = cause.(error); err == nil || !strings.Contains(err.Error(), "out of memory") {
				panic(cause)
			}
		}
	}()
	s.SetInterrupt(ctx)
	prepared, rest, err := s.Prepare(statement)
	if err != nil {
		return nil, err
	}
	defer prepared.Close() //nolint:errcheck // Err reports
	if strings.Trim(rest, "; \t\r\n") != "" {
		if second, _, err := s.Prepare(rest); err != nil || second != nil {
			_ = second.Close()
			return nil, errNoSelect
		}
	}
	if prepared == nil || prepared.BindCount() != len(arguments) {
		return nil, errors.New("a query takes no parameters, such as ? or :name. Write the value in its place")
	}
	for i, argument := range arguments {
		switch argument := argument.(type) {
		case int:
			err = errors.Join(err, prepared.BindInt(i+1, argument))
		case string:
			err = errors.Join(err, prepared.BindText(i+1, argument))
		}
	}
	result = new(Result)
	for i := range prepared.ColumnCount() {
		result.Columns = append(result.Columns, prepared.ColumnName(i))
	}
	for err == nil && prepared.Step() {
		row := make([]Value, len(result.Columns))
		for i := range row {
			row[i] = sqliteValue(prepared, i)
		}
		err = result.add(row)
	}
	return result, errors.Join(err, prepared.Err())
}

func sqliteValue(row *sqlite3.Stmt, column int) Value {
	switch row.ColumnType(column) {
	case sqlite3.INTEGER:
		return Value{Exact, row.ColumnText(column)}
	case sqlite3.FLOAT:
		return plainValue(row.ColumnFloat(column))
	case sqlite3.BLOB:
		return bytesValue(row.ColumnRawBlob(column))
	}
	return Value{Text: row.ColumnText(column)}
}
