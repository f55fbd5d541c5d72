// Package csvfile writes the recommended sequences as CSV.
package csvfile

import (
	"bytes"
	"encoding/csv"
	"io"
	"strconv"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/formula"
	"github.com/mmsrun/mmsrun/internal/base/lists"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
	"github.com/mmsrun/mmsrun/internal/report"
	"github.com/mmsrun/mmsrun/internal/report/plantable"
)

// WriteMarked is [Write] for a file that Excel may open: text beyond ASCII gets a byte-order mark.
func WriteMarked(w io.Writer, d *report.Document) error {
	var plan bytes.Buffer
	if err := Write(&plan, d); err != nil {
		return err
	}
	_, err := w.Write(textfile.Marked(plan.Bytes()))
	return err
}

// Write writes a row for each unit.
func Write(w io.Writer, d *report.Document) error {
	out, p := csv.NewWriter(w), plantable.New(d)
	record := lists.Map(p.Header(), formula.Escape)
	if err := out.Write(record); err != nil {
		return err
	}
	for row := range p.Rows() {
		record = append(record[:0], row.Scenario, row.Demand, strconv.Itoa(row.Position), row.Product)
		if p.Orders {
			record = append(record, row.Order)
		}
		if p.Launches {
			record = append(record, timeText(row.Launch))
		}
		for _, cell := range row.Shops {
			record = append(record, cellText(cell))
		}
		if record = append(record, row.Attributes...); p.Warnings {
			record = append(record, row.Warning)
		}
		for i, cell := range record {
			record[i] = formula.Escape(cell)
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// timeText writes a time as spreadsheets read it, and the zero time as nothing.
func timeText(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(time.DateTime)
}
