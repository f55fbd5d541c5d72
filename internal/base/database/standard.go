package database

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"strconv"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

// standard is one connection of a driver for database/sql.
type standard struct {
	pool *sql.DB
	conn *sql.Conn
	// value gets a type as the driver names it, and what is not NULL.
	value func(typeName string, scanned any) Value
	// hangUp is for a driver that does not always stop when it is told to.
	hangUp func()
}

func connectStandard(ctx context.Context, connector driver.Connector, value func(string, any) Value) (*standard, error) {
	pool := sql.OpenDB(connector)
	conn, err := pool.Conn(ctx)
	if err != nil {
		_ = pool.Close() // it has nothing open
		return nil, err
	}
	return &standard{pool, conn, value, func() {}}, nil
}

func (s *standard) close() {
	_, _ = s.conn.Close(), s.pool.Close() // nothing depends on it
	s.hangUp()
}

func (s *standard) exec(ctx context.Context, statement string, arguments ...any) error {
	defer context.AfterFunc(ctx, s.hangUp)()
	_, err := s.conn.ExecContext(ctx, statement, arguments...)
	return err
}

func (s *standard) query(ctx context.Context, statement string, arguments ...any) (*Result, error) {
	defer context.AfterFunc(ctx, s.hangUp)()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	rows, err := s.conn.QueryContext(ctx, statement, arguments...)
	if err != nil {
		return nil, err
	}
	defer rows.Close() //nolint:errcheck // Err reports
	types, err := rows.ColumnTypes()
	if err != nil {
		return nil, err
	}
	result, scanned := &Result{Columns: lists.Map(types, (*sql.ColumnType).Name)}, lists.Map(types, func(*sql.ColumnType) any { return new(any) })
	for rows.Next() {
		if err := rows.Scan(scanned...); err != nil {
			return nil, err
		}
		row := make([]Value, len(types))
		for i, into := range scanned {
			if value := *into.(*any); value != nil {
				row[i] = s.value(types[i].DatabaseTypeName(), value)
			}
		}
		if err := result.add(row); err != nil {
			cancel() // or closing would read the rest
			return nil, err
		}
	}
	if rows.NextResultSet() {
		return nil, errNoSelect
	}
	return result, rows.Err()
}

// plainValue is for what the Go type says all about.
func plainValue(scanned any) Value {
	switch value := scanned.(type) {
	case int64, uint64:
		return Value{Exact, fmt.Sprint(value)}
	case float32, float64:
		return Value{Float, fmt.Sprint(value)}
	case bool:
		return Value{Bool, strconv.FormatBool(value)}
	case []byte:
		return bytesValue(value)
	}
	return Value{Text: fmt.Sprint(scanned)}
}
