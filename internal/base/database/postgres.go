package database

import (
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgconn/ctxwatch"

	"github.com/mmsrun/mmsrun/internal/base/lists"
)

func postgreSQL() *dialect {
	return &dialect{
		connect: connectPostgres, quotes: `""`, marker: "$%d", longestName: 63,
		types: map[Kind]string{Text: "text", Exact: "integer", Date: "timestamp"},
		begin: []string{"begin isolation level read committed", "set constraints all immediate"},
		// Not TRUNCATE, after which a reader with an earlier snapshot would see no rows. The lock lets readers in.
		empty: []string{"lock table %[1]s in exclusive mode", "delete from %[1]s"},
		isMissing: func(err error) bool {
			refusal, ok := errors.AsType[*pgconn.PgError](err)
			return ok && refusal.Code == "42P01"
		},
	}
}

// postgres has the server send values as text, which is exact, and needs only the driver's lowest layer.
type postgres struct{ *pgconn.PgConn }

const cancelGrace = 300 * time.Millisecond

func connectPostgres(ctx context.Context, d Database, writing bool) (connection, error) {
	a := d.Address
	where := url.URL{Scheme: "postgres", Host: a.Host, Path: cmp.Or(a.Path, "/"), RawQuery: strings.ReplaceAll(a.Parameters, "+", "%20")}
	if a.User != "" {
		where.User = url.User(a.User)
	}
	config, err := pgconn.ParseConfig(where.String())
	if err != nil {
		return nil, cmp.Or(errors.Unwrap(err), err)
	}
	config.Password, config.RuntimeParams["client_encoding"] = cmp.Or(a.Password, config.Password), "UTF8"
	config.BuildContextWatcherHandler = func(c *pgconn.PgConn) ctxwatch.Handler {
		return &pgconn.CancelRequestContextWatcherHandler{Conn: c, DeadlineDelay: cancelGrace}
	}
	c, err := pgconn.ConnectConfig(ctx, config)
	if err != nil { // it has a line for each attempt, with and without TLS
		attempts := strings.Split(cmp.Or(errors.Unwrap(err), err).Error(), "\n")
		return nil, errors.New(attempts[len(attempts)-1])
	}
	if writing {
		return postgres{c}, nil
	}
	// Once it has run a query, a transaction cannot be made writable.
	return prepared(ctx, postgres{c}, "begin read only", fmt.Sprintf(`select set_config('statement_timeout', '%d', true), set_config('datestyle', 'iso', true),
		set_config('intervalstyle', 'postgres', true), set_config('bytea_output', 'hex', true), set_config('extra_float_digits', '1', true)`, d.serverLimit().Milliseconds()))
}

func (p postgres) close() {
	ctx, cancel := context.WithTimeout(context.Background(), cancelGrace)
	defer cancel()
	_ = p.Close(ctx) // the socket closes in any case
}

// run uses the extended protocol, in which the server refuses a second statement.
func (p postgres) run(ctx context.Context, statement string, arguments []any) *pgconn.ResultReader {
	return p.ExecParams(ctx, statement, lists.Map(arguments, func(argument any) []byte {
		if argument == nil {
			return nil
		}
		return fmt.Append([]byte{}, argument)
	}), nil, nil, nil)
}

func (p postgres) exec(ctx context.Context, statement string, arguments ...any) error {
	_, err := p.run(ctx, statement, arguments).Close()
	return err
}

func (p postgres) query(ctx context.Context, statement string, arguments ...any) (*Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	rows := p.run(ctx, statement, arguments)
	fields := rows.FieldDescriptions()
	result := &Result{Columns: lists.Map(fields, func(f pgconn.FieldDescription) string { return f.Name })}
	var tooMuch error
	for tooMuch == nil && rows.NextRow() {
		row := make([]Value, len(fields))
		for i, text := range rows.Values() {
			if text != nil {
				row[i] = postgresValue(fields[i].DataTypeOID, string(text))
			}
		}
		if tooMuch = result.add(row); tooMuch != nil {
			cancel() // or closing would read the rest
		}
	}
	_, err := rows.Close()
	return result, cmp.Or(tooMuch, err)
}

var daysAndHours = regexp.MustCompile(`^(\d+) days?(?: (\d+)(:.*))?$`)

// postgresValue goes by the numbers of the built-in types, which never change.
func postgresValue(oid uint32, text string) Value {
	switch oid {
	case 16: // boolean
		return Value{Bool, strconv.FormatBool(text == "t")}
	case 20, 21, 23, 1700: // integers, numeric
		return Value{Exact, text}
	case 700, 701: // real, double precision
		return Value{Float, text}
	case 17: // bytea
		data, _ := hex.DecodeString(strings.TrimPrefix(text, `\x`)) // we have asked for hex
		return bytesValue(data)
	case 1082, 1114, 1184: // date, timestamps
		return Value{Date, cmp.Or(map[string]string{"infinity": "9999-12-31", "-infinity": "1900-01-01"}[text], text)}
	case 1186: // interval
		if parts := daysAndHours.FindStringSubmatch(text); parts != nil {
			days, _ := strconv.Atoi(parts[1])
			hours, _ := strconv.Atoi(parts[2])
			text = strconv.Itoa(24*days+hours) + cmp.Or(parts[3], ":00:00")
		}
	case 1005, 1007, 1009, 1014, 1015, 1016: // arrays of integers and of text, as of option codes
		text = strings.NewReplacer(`\"`, `"`, `\\`, `\`, `"`, "").Replace(strings.TrimSuffix(strings.TrimPrefix(text, "{"), "}"))
	}
	return Value{Text: text}
}
