package headed

import "slices"

// Pieces returns a reader for each stretch of a large text, to be read side by side.
func (r *Reader) Pieces() (pieces []*Reader) {
	if r.Grid.Pieces == nil {
		return nil
	}
	for _, rows := range r.Grid.Pieces() {
		piece, g := *r, *r.Grid
		g.Rows, piece.Grid, piece.leftOut = rows, &g, nil
		pieces = append(pieces, &piece)
	}
	return pieces
}

// Agree reports whether pieces were read without a fault or a doubt, and their numbers in one way.
func Agree(pieces []*Reader) bool {
	return !slices.ContainsFunc(pieces, func(p *Reader) bool {
		d := p.decimals
		return p.Failed() || d.doubtful.Text != "" || d.hindsight() != 0 || (d.mark == ',') != (pieces[0].decimals.mark == ',')
	})
}

// Join accounts for the rows that pieces have read in this reader's place.
func (r *Reader) Join(pieces []*Reader) {
	for _, piece := range pieces {
		r.rows += piece.rows
		for _, omission := range piece.leftOut {
			for _, row := range omission.Rows {
				r.LeaveOut(row, omission.Reason)
			}
		}
	}
}
