package database

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/url"
	"regexp"
	"strings"
	"time"

	mssql "github.com/microsoft/go-mssqldb"
)

func sqlServer() *dialect {
	return &dialect{
		connect: connectSQLServer, vet: vetTransactSQL, quotes: "[]", marker: "@p%d",
		types: map[Kind]string{Text: "nvarchar(max)", Exact: "int", Date: "datetime2(0)"},
		begin: []string{"set xact_abort on; set ansi_warnings on; begin transaction"},
		empty: []string{"delete from %[1]s with (tablockx)"},
		isMissing: func(err error) bool {
			refusal, ok := errors.AsType[mssql.Error](err)
			return ok && refusal.Number == 208
		},
	}
}

var (
	notCode = regexp.MustCompile(`(?s)'[^']*'|"[^"]*"|\[(?:[^\]]|\]\])*\]|--[^\r\n]*|/\*.*?\*/`)
	writes  = regexp.MustCompile(`(?i)(?:^|[^\pL_@#])\d*(insert|update|delete|merge|into|create|alter|drop|truncate|exec|execute|commit|rollback|begin|grant|revoke|deny|` +
		`backup|restore|dbcc|kill|shutdown|reconfigure|disable|enable|set|use|writetext|updatetext|openrowset|opendatasource)\b`)
)

// vetTransactSQL goes by the words, since SQL Server has no read-only transactions, and needs no semicolon between statements.
func vetTransactSQL(query string) error {
	code := notCode.ReplaceAllStringFunc(query, func(part string) string {
		if strings.HasPrefix(part, "/*") && strings.Contains(part[2:], "/*") {
			return "/*"
		}
		return " "
	})
	if strings.Contains(code, "/*") {
		return errors.New("a query may have no comment within a comment")
	} else if word := writes.FindStringSubmatch(code); word != nil {
		return fmt.Errorf("%w. If %s is a name, write it in [ ]", errNoSelect, word[1])
	}
	return nil
}

// sqlServerURL takes a path for the database, as the others do, unless a setting names that. It is then the instance.
func sqlServerURL(d Database) string {
	a := d.Address
	where := url.URL{Scheme: "sqlserver", Host: a.Host, Path: a.Path}
	if a.User != "" {
		where.User = url.UserPassword(a.User, a.Password)
	}
	settings, _ := url.ParseQuery(a.Parameters) // the address has encoded them
	if a.User == "" && a.Password != "" {
		settings.Set("password", a.Password)
	}
	if name := strings.TrimPrefix(a.Path, "/"); name != "" && !strings.Contains(strings.ToLower(a.Parameters), "database=") {
		where.Path = ""
		settings.Set("database", name)
	}
	where.RawQuery = settings.Encode()
	return where.String()
}

func connectSQLServer(ctx context.Context, d Database, writing bool) (connection, error) {
	connector, err := mssql.NewConnector(sqlServerURL(d))
	if _, quotesURL := errors.AsType[*url.Error](err); quotesURL {
		return nil, errors.New("the driver cannot read the address")
	} else if err != nil {
		return nil, err
	}
	line, hangUp := context.WithCancel(context.Background())
	connector.Dialer = dialer{line}
	defer context.AfterFunc(ctx, hangUp)()
	c, err := connectStandard(ctx, connector, sqlServerValue)
	if err != nil {
		hangUp()
		return nil, err
	} else if c.hangUp = hangUp; writing {
		return c, nil
	}
	return prepared(ctx, c, "begin transaction") // which is never committed
}

// dialer closes its sockets when the line ends, since the driver would wait for ever for a server that is silent.
type dialer struct{ line context.Context }

func (d dialer) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	socket, err := new(net.Dialer).DialContext(ctx, network, address)
	if err == nil {
		context.AfterFunc(d.line, func() { _ = socket.Close() })
	}
	return socket, err
}

func sqlServerValue(typeName string, scanned any) Value {
	switch value := scanned.(type) {
	case time.Time:
		const clock = "15:04:05.9999999"
		switch typeName {
		case "TIME":
			return Value{Text: value.Format(clock)}
		case "DATE":
			return Value{Date, value.Format(time.DateOnly)}
		case "DATETIMEOFFSET":
			return Value{Date, value.Format(time.DateOnly + " " + clock + "-07:00")}
		}
		return Value{Date, value.Format(time.DateOnly + " " + clock)}
	case float64:
		if typeName == "REAL" {
			return plainValue(float32(value))
		}
	case []byte:
		var id mssql.UniqueIdentifier
		if typeName == "DECIMAL" || strings.HasSuffix(typeName, "MONEY") {
			return Value{Exact, string(value)}
		} else if typeName == "UNIQUEIDENTIFIER" && id.Scan(value) == nil {
			return Value{Text: id.String()}
		}
	}
	return plainValue(scanned)
}
