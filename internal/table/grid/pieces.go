package grid

import (
	"iter"
	"runtime"
	"strings"
)

// smallestPiece is the least text that is worth a core of its own.
const smallestPiece = 1 << 20

// pieces cuts a large text at line ends, into about one piece for each core. A cut
// may fall inside quotes: the piece before it then ends in a broken row.
func pieces(text string, line int, style syntax) []iter.Seq[*Row] {
	size := max(smallestPiece, len(text)/min(runtime.GOMAXPROCS(0), 8))
	var all []iter.Seq[*Row]
	for len(text) > size+size/2 {
		end := strings.IndexByte(text[size:], '\n')
		if end < 0 {
			break
		}
		piece := text[:size+end+1]
		lines, returns := strings.Count(piece, "\n"), strings.Count(piece, "\r")
		if returns != 0 && returns != lines { // mixed line ends, which would upset the line numbers
			break
		}
		all, text, line = append(all, split(piece, line, style)), text[len(piece):], line+lines
	}
	return append(all, split(text, line, style))
}
