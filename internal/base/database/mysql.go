package database

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"net/url"
	"os"
	"regexp"
	"strings"

	"github.com/go-sql-driver/mysql"
)

var writesFile = regexp.MustCompile(`(?i)\b(outfile|dumpfile)\b`)

func mySQL() *dialect {
	return &dialect{
		connect: connectMySQL, quotes: "``", marker: "?",
		vet: func(query string) error {
			if writesFile.MatchString(query) {
				return errNoSelect
			}
			return nil
		},
		types: map[Kind]string{Text: "text", Exact: "integer", Date: "datetime"},
		// At this level a DELETE of all rows keeps other writers out. TRUNCATE would commit.
		begin: []string{"set transaction isolation level repeatable read", "start transaction"},
		empty: []string{"delete from %[1]s"},
		isMissing: func(err error) bool {
			refusal, ok := errors.AsType[*mysql.MySQLError](err)
			return ok && refusal.Number == 1146
		},
		createsApart: true, tableOptions: " engine = InnoDB, character set utf8mb4 collate utf8mb4_bin", vetTable: vetEngine,
	}
}

func connectMySQL(ctx context.Context, d Database, writing bool) (connection, error) {
	a := d.Address
	settings, _ := url.ParseQuery(a.Parameters) // the address has encoded them
	socket := settings.Get("socket")
	settings.Del("socket")
	settings.Del("charset") // the driver's own is the one that holds all text
	if !settings.Has("tls") && socket == "" {
		settings.Set("tls", "preferred")
	}
	config, err := mysql.ParseDSN("tcp(" + a.Host + ")/?" + settings.Encode())
	if err != nil {
		return nil, err
	}
	if socket != "" {
		config.Net, config.Addr = "unix", socket
	}
	config.User, config.Passwd, config.DBName = a.User, cmp.Or(a.Password, os.Getenv("MYSQL_PWD")), strings.TrimPrefix(a.Path, "/")
	config.MultiStatements, config.AllowAllFiles, config.InterpolateParams, config.ParseTime, config.Logger = false, false, false, false, new(mysql.NopLogger)
	connector, err := mysql.NewConnector(config)
	if err != nil {
		return nil, err
	}
	c, err := connectStandard(ctx, connector, mySQLValue)
	if err != nil {
		return nil, err
	}
	// MariaDB knows the first and MySQL the second.
	if c.exec(ctx, fmt.Sprintf("set max_statement_time = %.3f", d.serverLimit().Seconds())) != nil {
		_ = c.exec(ctx, fmt.Sprint("set max_execution_time = ", d.serverLimit().Milliseconds()))
	}
	// A server may be set to cut a result short, or a value that does not fit, and to say nothing.
	const allRows = "set sql_select_limit = 18446744073709551615"
	if writing {
		return prepared(ctx, c, allRows, "set sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION', sql_safe_updates = 0")
	}
	return prepared(ctx, c, allRows, "set group_concat_max_len = 16777216", "set session transaction read only", "start transaction read only")
}

func mySQLValue(typeName string, scanned any) Value {
	data, isBytes := scanned.([]byte)
	switch text := string(data); {
	case !isBytes, strings.HasSuffix(typeName, "BINARY"), strings.HasSuffix(typeName, "BLOB"), typeName == "GEOMETRY":
		return plainValue(scanned)
	case typeName == "BIT":
		return Value{Exact, new(big.Int).SetBytes(data).String()}
	case typeName == "DECIMAL", strings.HasSuffix(typeName, "INT"):
		return Value{Exact, text}
	case typeName != "DATE" && typeName != "DATETIME" && typeName != "TIMESTAMP":
		return Value{Text: text}
	case strings.HasPrefix(text, "0000-00-00"):
		return Value{}
	default:
		return Value{Date, text}
	}
}

func vetEngine(ctx context.Context, c connection, name []string) error {
	var schema any
	if len(name) > 1 {
		schema = name[0]
	}
	found, err := c.query(ctx, `select e.transactions from information_schema.tables t join information_schema.engines e on e.engine = t.engine
		where t.table_schema = coalesce(?, database()) and t.table_name = ?`, schema, name[len(name)-1])
	if err == nil && (len(found.Rows) == 0 || found.Rows[0][0].Text != "YES") {
		return errors.New("it is a view, or its engine has no transactions, so a reader could see half of the rows. Use an InnoDB table")
	}
	return err
}
