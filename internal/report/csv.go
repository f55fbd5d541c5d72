package report

import (
	"encoding/csv"
	"io"
	"strconv"
	"time"

	"github.com/mmsrun/mmsrun/internal/formula"
)

func writeCSV(w io.Writer, d *Document) error {
	out, p := csv.NewWriter(w), newPlan(d)
	record := mapped(p.header(), formula.Escape)
	if err := out.Write(record); err != nil {
		return err
	}
	for row := range p.rows() {
		record = append(record[:0], row.scenario, row.demand, strconv.Itoa(row.position), row.product)
		if p.orders {
			record = append(record, row.order)
		}
		if p.launches {
			record = append(record, timeText(row.launch))
		}
		if record = append(record, row.attributes...); p.warnings {
			record = append(record, row.warning)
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
