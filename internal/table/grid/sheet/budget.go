package sheet

import (
	"fmt"
	"math"
)

// The limits on every sheet, which are Excel's.
const (
	MaxRows    = 1 << 20
	MaxColumns = 1 << 14
)

// MaxSpan counts the blank cells to the left of a filled one too.
const MaxSpan = 20_000_000

// The limits on a document, which is a workbook whose sheets are all read at once.
const (
	MaxDocumentSize = 128 << 20
	maxSheets       = 1000
	maxFilled       = 1_000_000
	maxCellSize     = 1 << 20
	// maxText counts each copy of a repeated or merged cell.
	maxText = MaxDocumentSize
)

// CheckCellSize is for a document's readers to call while a cell's text grows.
func CheckCellSize(size int) error {
	if size > maxCellSize {
		return fmt.Errorf("a cell holds more than the limit of %d MiB of text; shorten it", maxCellSize>>20)
	}
	return nil
}

// Budget is what a file may still have built. A few bytes can ask for a billion
// cells, so each is paid for before it is made.
type Budget struct{ span, filled, text, sheets int64 }

// OwnBudget is for a sheet that is read by itself.
func OwnBudget() *Budget { return &Budget{span: MaxSpan, filled: math.MaxInt64, text: math.MaxInt64} }

// DocumentBudget is for all the sheets of a document together.
func DocumentBudget() *Budget { return &Budget{MaxSpan, maxFilled, maxText, maxSheets} }

// SpendSpan pays for passing over cells.
func (b *Budget) SpendSpan(cells int64) error {
	return spend(&b.span, cells, "it spans more than the limit of %d cells", MaxSpan)
}

// SpendText pays for bytes of text.
func (b *Budget) SpendText(size int64) error {
	return spend(&b.text, size, "its cells hold more than the limit of %d MiB of text", maxText>>20)
}

// SpendSheet pays for one more sheet.
func (b *Budget) SpendSheet() error {
	return spend(&b.sheets, 1, "it has more than the limit of %d sheets or tables", maxSheets)
}

func (b *Budget) spendCopies(v Value, copies int64) error {
	if err := spend(&b.filled, copies, "it has more than the limit of %d filled cells", maxFilled); err != nil {
		return err
	}
	return b.SpendText(copies * int64(len(v.Text)))
}

func spend(left *int64, amount int64, complaint string, limit int) error {
	if *left -= amount; *left < 0 {
		return fmt.Errorf(complaint+"; save the table as CSV", limit)
	}
	return nil
}
