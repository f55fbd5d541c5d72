package csvfile

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"strconv"
	"time"

	"github.com/mmsrun/mmsrun/internal/base/formula"
	"github.com/mmsrun/mmsrun/internal/base/textfile"
)

// WriteList writes, as CSV, the cells that a sheet takes.
func WriteList(w io.Writer, header []string, rows iter.Seq[[]any]) error {
	var text bytes.Buffer
	out, record := csv.NewWriter(&text), make([]string, len(header))
	_ = out.Write(header) // a buffer takes everything
	for row := range rows {
		for i, cell := range row {
			record[i] = cellText(cell)
		}
		_ = out.Write(record)
	}
	out.Flush()
	_, err := w.Write(textfile.Marked(text.Bytes()))
	return err
}

func cellText(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return ""
	case string:
		return formula.Escape(cell)
	case float64:
		return strconv.FormatFloat(cell, 'f', -1, 64)
	case time.Time:
		return timeText(cell)
	}
	return fmt.Sprint(cell)
}
