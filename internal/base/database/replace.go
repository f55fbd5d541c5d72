package database

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/words"
)

// Content is what a table is to hold. Empty text is written as NULL.
type Content struct {
	Columns []Column
	Rows    [][]string
}

// Column is of the kind Text, Date or Exact, which is here a whole number.
type Column struct {
	Name string
	Kind Kind
	// Marks says that a table without this column holds something else, and must be left alone.
	Marks bool
	// Identifies says that each value must read back as it was written, whatever the column's type.
	Identifies bool
}

// Replacement is a transaction that has replaced the rows of some tables, and is not yet committed.
type Replacement struct {
	database Database
	*dialect
	connection
	content Content
	// undo drops the tables that had to be created outside the transaction.
	undo []string
}

// target is a table, with its own spelling of each of the content's columns, or "" for one that it lacks.
type target struct {
	name, quoted string
	exists       bool
	columns      []string
}

// Probe finds what it can of that which would keep the tables from taking the content's columns. It changes nothing.
func (d Database) Probe(ctx context.Context, tables []string, columns []Column) error {
	r, err := d.replace(ctx, tables, Content{Columns: columns}, true)
	if err == nil {
		r.Close()
	}
	return err
}

// Replace creates the tables and the columns that are missing, and replaces all rows. A name may be
// SCHEMA.TABLE. Other readers see the old rows until the commit. The caller closes the replacement.
func (d Database) Replace(ctx context.Context, tables []string, content Content) (*Replacement, error) {
	return d.replace(ctx, tables, content, false)
}

func (d Database) replace(ctx context.Context, tables []string, content Content, trial bool) (*Replacement, error) {
	r := &Replacement{database: d, dialect: d.dialect(), content: content}
	err := d.within(ctx, func(ctx context.Context) (err error) {
		if r.connection, err = d.connect(ctx, true); err != nil {
			return err
		}
		targets := lists.Map(tables, func(name string) *target { return &target{name: name} })
		each := func(step func(context.Context, *target) error) func() error {
			return func() error {
				for _, t := range targets {
					if err := step(ctx, t); err != nil {
						return fmt.Errorf("table %q: %w", t.name, err)
					}
				}
				return nil
			}
		}
		begin, shape, fill := func() error { return execAll(ctx, r, r.begin...) }, each(r.shape), each(r.fill)
		if trial {
			fill = each(r.tryRights)
		}
		steps := []func() error{each(r.look), begin, shape, fill}
		if r.createsApart && trial {
			steps = []func() error{each(r.look), each(r.tryShape), begin, fill}
		} else if r.createsApart {
			steps = []func() error{each(r.look), shape, begin, fill}
		}
		for i := 0; i < len(steps) && err == nil; i++ {
			err = steps[i]()
		}
		return err
	})
	if err != nil {
		if r.connection != nil {
			r.Close()
		}
		return nil, err
	}
	return r, nil
}

func (d *dialect) quote(name string) string {
	return d.quotes[:1] + strings.ReplaceAll(name, d.quotes[1:], d.quotes[1:]+d.quotes[1:]) + d.quotes[1:]
}

func (r *Replacement) look(ctx context.Context, t *target) error {
	parts := strings.Split(t.name, ".")
	for _, name := range append(lists.Map(r.content.Columns, func(c Column) string { return c.Name }), parts...) {
		if r.longestName > 0 && len(name) > r.longestName || strings.ContainsRune(name, 0) {
			return fmt.Errorf("the database cannot keep the name %q whole. Shorten it", name)
		}
	}
	t.quoted, t.columns = strings.Join(lists.Map(parts, r.quote), "."), make([]string, len(r.content.Columns))
	found, err := r.query(ctx, "select * from "+t.quoted+" where 1 = 0")
	if err != nil {
		if r.isMissing(err) {
			return nil
		}
		return err
	}
	var lacking []string
	for i, c := range r.content.Columns {
		at := slices.Index(found.Columns, c.Name)
		if at < 0 {
			at = slices.IndexFunc(found.Columns, func(name string) bool { return strings.EqualFold(name, c.Name) })
		}
		if at >= 0 {
			t.columns[i] = r.quote(found.Columns[at])
		} else if c.Marks {
			lacking = append(lacking, c.Name)
		}
	}
	if t.exists = true; lacking != nil {
		return fmt.Errorf("it lacks the %s %s, so it holds something else, and is left alone. Name another table", words.Plural(len(lacking), "column"), words.Joined(lacking))
	} else if r.vetTable != nil {
		return r.vetTable(ctx, r, parts)
	}
	return nil
}

// shaping returns the statements that give a table all the columns. None is dropped, since others may rely on it.
func (r *Replacement) shaping(t *target) []string {
	var added []string
	for i, c := range r.content.Columns {
		if t.columns[i] == "" {
			t.columns[i] = r.quote(c.Name)
			added = append(added, t.columns[i]+" "+r.types[c.Kind])
		}
	}
	if !t.exists {
		return []string{"create table " + t.quoted + " (" + strings.Join(added, ", ") + ")" + r.tableOptions}
	}
	return lists.Map(added, func(column string) string { return "alter table " + t.quoted + " add " + column })
}

func (r *Replacement) shape(ctx context.Context, t *target) error {
	if err := execAll(ctx, r, r.shaping(t)...); err != nil {
		return fmt.Errorf("it cannot be given the columns %q: %w", lists.Map(r.content.Columns, func(c Column) string { return c.Name }), err)
	}
	if r.createsApart && !t.exists {
		r.undo = append(r.undo, "drop table "+t.quoted)
	}
	t.exists = true
	return nil
}

// tryShape has MySQL prepare what it could not roll back, which checks the rights to it.
func (r *Replacement) tryShape(ctx context.Context, t *target) (err error) {
	for _, statement := range r.shaping(t) {
		err = errors.Join(err, r.exec(ctx, "set @trial = ?", statement), r.exec(ctx, "prepare trial from @trial"))
	}
	return err
}

func (r *Replacement) tryRights(ctx context.Context, t *target) error {
	if !t.exists {
		return nil
	}
	return execAll(ctx, r, "delete from "+t.quoted+" where 1 = 0", fmt.Sprintf("insert into %[1]s (%[2]s) select %[2]s from %[1]s where 1 = 0", t.quoted, t.columns[0]))
}

func (r *Replacement) fill(ctx context.Context, t *target) error {
	const mostArguments = 2000 // SQL Server takes 2,100
	if err := execAll(ctx, r, lists.Map(r.empty, func(format string) string { return fmt.Sprintf(format, t.quoted) })...); err != nil {
		return err
	}
	for rows := range slices.Chunk(r.content.Rows, max(1, mostArguments/max(2, len(t.columns)))) {
		var arguments []any
		tuples := lists.Map(rows, func(row []string) string {
			markers := make([]string, len(row))
			for i, text := range row {
				arguments = append(arguments, r.content.Columns[i].argument(text))
				markers[i] = strings.Replace(r.marker, "%d", strconv.Itoa(len(arguments)), 1)
			}
			return "(" + strings.Join(markers, ", ") + ")"
		})
		if err := r.exec(ctx, "insert into "+t.quoted+" ("+strings.Join(t.columns, ", ")+") values "+strings.Join(tuples, ", "), arguments...); err != nil {
			return err
		}
	}
	return r.readBack(ctx, t)
}

func (c Column) argument(text string) any {
	if text == "" {
		return nil
	}
	if c.Kind == Exact {
		if whole, err := strconv.Atoi(text); err == nil {
			return whole
		}
	}
	return text
}

// readBack finds what no database calls an error: 007 stored as 7, or rows that a trigger has kept or dropped.
func (r *Replacement) readBack(ctx context.Context, t *target) error {
	for i, c := range r.content.Columns {
		if !c.Identifies {
			continue
		}
		stored, err := r.query(ctx, "select "+t.columns[i]+" from "+t.quoted)
		if err != nil {
			return err
		} else if len(stored.Rows) != len(r.content.Rows) {
			return fmt.Errorf("it would have %d rows in place of %d. Look at its triggers and its keys", len(stored.Rows), len(r.content.Rows))
		}
		counts := map[string]int{}
		for _, row := range stored.Rows {
			counts[strings.TrimRight(row[0].Text, " ")]++
		}
		for _, row := range r.content.Rows {
			text := strings.TrimRight(row[i], " ")
			if counts[text]--; counts[text] < 0 {
				return fmt.Errorf("its column %q does not keep %q as it is. Make it a column of text", c.Name, row[i])
			}
		}
	}
	return nil
}

// Commit reports an error with sure set if the tables are as they were. Otherwise the answer was lost, and they may be either way.
func (r *Replacement) Commit(ctx context.Context) (sure bool, err error) {
	undo := r.undo
	r.undo = nil
	if err = r.database.within(ctx, func(ctx context.Context) error { return r.exec(ctx, "commit") }); err == nil {
		return true, nil
	}
	// A database that still answers has had its say.
	if sure = r.database.within(ctx, func(ctx context.Context) error { return r.exec(ctx, "select 1") }) == nil; sure {
		r.undo = undo
	}
	return sure, err
}

// Close rolls back what is not committed.
func (r *Replacement) Close() {
	if r.undo != nil { // an empty table that stays does no harm
		_ = r.database.within(context.Background(), func(ctx context.Context) error { return execAll(ctx, r, append([]string{"rollback"}, r.undo...)...) })
	}
	r.close()
}
