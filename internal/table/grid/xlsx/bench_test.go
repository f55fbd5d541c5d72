package xlsx

import (
	"bytes"
	"errors"
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// BenchmarkAgainstExcelize reports how many times as long excelize takes over a bill of 100,000 lines,
// and how many times as much it allocates. Its rows are bare strings. Only its cells have a type, a formula and a style.
func BenchmarkAgainstExcelize(b *testing.B) {
	const name, lines = "Sheet1", 100_000
	book := excelize.NewFile()
	for row := range lines {
		if err := book.SetSheetRow(name, fmt.Sprint("A", row+1), &[]any{fmt.Sprint("P", row/100), fmt.Sprint("part ", row%5000), row % 7, 0.25}); err != nil {
			b.Fatal(err)
		}
	}
	saved, err := book.WriteToBuffer()
	if err != nil {
		b.Fatal(err)
	}
	theirs := func(typed bool) error {
		book, err := excelize.OpenReader(bytes.NewReader(saved.Bytes()), excelize.Options{RawCellValue: true})
		if err != nil {
			return err
		}
		rows, err := book.GetRows(name, excelize.Options{RawCellValue: true})
		for row := 0; typed && row < len(rows); row++ {
			for column := range rows[row] {
				cell := string(rune('A'+column)) + fmt.Sprint(row+1)
				_, noType := book.GetCellType(name, cell)
				_, noFormula := book.GetCellFormula(name, cell)
				_, noStyle := book.GetCellStyle(name, cell)
				err = errors.Join(err, noType, noFormula, noStyle)
			}
		}
		return errors.Join(err, book.Close())
	}
	measure := func(read func() error) (seconds, allocated float64) {
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		start := time.Now()
		if err := read(); err != nil {
			b.Fatal(err)
		}
		seconds = time.Since(start).Seconds()
		runtime.ReadMemStats(&after)
		return seconds, float64(after.TotalAlloc - before.TotalAlloc)
	}
	for b.Loop() {
		ourTime, ourBytes := measure(func() error {
			_, err := readFirst(saved.Bytes())
			return err
		})
		for _, way := range []string{"rows", "cells"} {
			seconds, allocated := measure(func() error { return theirs(way == "cells") })
			b.ReportMetric(seconds/ourTime, way+"-time-ratio")
			b.ReportMetric(allocated/ourBytes, way+"-bytes-ratio")
		}
	}
}
