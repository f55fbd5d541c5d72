// Package database reads a query's result, and replaces a table's rows, in PostgreSQL, MySQL, SQL Server and SQLite.
// Its errors name the database, and never hold a password.
package database

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/database/address"
	"github.com/mmsrun/mmsrun/internal/base/secret"
)

// Database is where to connect, and how long each piece of work may take, connecting included.
type Database struct {
	Address   address.Address
	TimeLimit time.Duration
}

// connection runs one statement at a time. An argument is nil, an int or a string.
type connection interface {
	query(ctx context.Context, statement string, arguments ...any) (*Result, error)
	exec(ctx context.Context, statement string, arguments ...any) error
	// close rolls back what is not committed.
	close()
}

// dialect is all that differs between the systems.
type dialect struct {
	// connect leaves a connection that is not for writing unable to, as far as the system allows.
	connect func(ctx context.Context, d Database, writing bool) (connection, error)
	// vet refuses a query that would write in spite of that. It may be nil.
	vet func(query string) error

	// quotes go round a name. marker is the nth argument's place, with any %d counting from 1.
	quotes, marker string
	// longestName is in bytes. It is 0 where the database itself refuses a name that it cannot keep.
	longestName int
	types       map[Kind]string
	// begin opens the transaction of a replacement. In empty, which keeps other writers out, %[1]s is the table.
	begin, empty []string
	isMissing    func(error) bool
	// createsApart says that to create or alter a table commits, so that it must come before the transaction.
	createsApart bool
	tableOptions string
	// vetTable refuses a table that cannot be rolled back. It may be nil.
	vetTable func(ctx context.Context, c connection, name []string) error
}

func (d Database) dialect() *dialect {
	return map[address.System]func() *dialect{
		address.PostgreSQL: postgreSQL, address.MySQL: mySQL, address.SQLServer: sqlServer, address.SQLite: sqLite,
	}[d.Address.System]()
}

// within does a piece of work under the time limit, and words its error.
func (d Database) within(ctx context.Context, work func(context.Context) error) error {
	limited, cancel := context.WithTimeout(ctx, d.TimeLimit)
	defer cancel()
	switch err := work(limited); {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case limited.Err() != nil:
		return fmt.Errorf("%s took longer than %v. If it needs that, raise time_limit in the block", d.Address, d.TimeLimit)
	default:
		return fmt.Errorf("%s: %s", d.Address, strings.Join(strings.Fields(secret.Mask(err.Error(), d.Address.Passwords()...)), " "))
	}
}

// serverLimit has the server end a statement that we have stopped waiting for.
func (d Database) serverLimit() time.Duration {
	const longest = 24 * 24 * time.Hour // as milliseconds in 32 bits
	return min(d.TimeLimit+time.Second, longest)
}

func (d Database) connect(ctx context.Context, writing bool) (connection, error) {
	c, err := d.dialect().connect(ctx, d, writing)
	if err != nil {
		return nil, fmt.Errorf("cannot connect: %w", err)
	}
	return c, nil
}

// prepared returns a new connection once it has run some statements, or else closes it.
func prepared(ctx context.Context, c connection, statements ...string) (connection, error) {
	if err := execAll(ctx, c, statements...); err != nil {
		c.close()
		return nil, err
	}
	return c, nil
}

func execAll(ctx context.Context, c connection, statements ...string) error {
	for _, statement := range statements {
		if err := c.exec(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

var errNoSelect = errors.New("a query only reads, so it must be one SELECT, which may begin with WITH")
