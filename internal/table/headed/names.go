package headed

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
	"strings"

	"github.com/mmsrun/mmsrun/internal/table/fault"
	"github.com/mmsrun/mmsrun/internal/table/grid"
)

// NameList numbers names as they first appear.
//
// A large bill of materials looks up millions, and a map spends most of that time
// following pointers to its keys. So short names have a hash table that fits the cache.
type NameList struct {
	Names []Name
	long  map[string]int
	// short stands beside names.
	short []shortName
	// buckets holds each short name's number plus 1. It is at most half full, and its
	// length is a power of two.
	buckets []int32
	seed    uint64
}

const longestShortName = 16

// shortName holds a name's first and last bytes. With the length, they are all of it.
type shortName struct {
	first, last uint64
	length      int
}

func pack(text string) shortName {
	name := shortName{length: len(text)}
	switch n := len(text); {
	case n >= 8:
		name.first, name.last = binary.LittleEndian.Uint64([]byte(text[:8])), binary.LittleEndian.Uint64([]byte(text[n-8:][:8]))
	case n >= 4:
		name.first, name.last = uint64(binary.LittleEndian.Uint32([]byte(text[:4]))), uint64(binary.LittleEndian.Uint32([]byte(text[n-4:][:4])))
	case n > 0:
		name.first = uint64(text[0]) | uint64(text[n/2])<<8 | uint64(text[n-1])<<16
	}
	return name
}

// bucketFor returns the bucket that holds a name, or the empty one where it belongs.
func (l *NameList) bucketFor(name shortName) *int32 {
	high, low := bits.Mul64(name.first^l.seed, name.last^bits.RotateLeft64(l.seed, 32))
	for i := (high ^ low) * 0x9e3779b97f4a7c15 >> 32; ; i++ {
		bucket := &l.buckets[i&uint64(len(l.buckets)-1)]
		if *bucket == 0 || l.short[*bucket-1] == name {
			return bucket
		}
	}
}

// Find returns a name's number, and whether the list has it.
func (l *NameList) Find(text string) (int, bool) {
	if len(text) > longestShortName || l.buckets == nil {
		number, ok := l.long[text]
		return number, ok
	}
	number := int(*l.bucketFor(pack(text))) - 1
	return number, number >= 0
}

// Add takes a name that is not in the list.
func (l *NameList) Add(name Name) int {
	name.Text = strings.Clone(name.Text) // or it would keep the whole file in memory
	l.Names, l.short = append(l.Names, name), append(l.short, pack(name.Text))
	if 2*len(l.Names) > len(l.buckets) {
		l.buckets, l.long, l.seed = make([]int32, max(16, 2*len(l.buckets))), map[string]int{}, rand.Uint64()
		for number := range len(l.Names) - 1 {
			l.index(number)
		}
	}
	l.index(len(l.Names) - 1)
	return len(l.Names) - 1
}

func (l *NameList) index(number int) {
	if name := l.short[number]; name.length > longestShortName {
		l.long[l.Names[number].Text] = number
	} else {
		*l.bucketFor(name) = int32(number + 1)
	}
}

// Join adds the names of another list, and returns the numbers that they have here.
func (l *NameList) Join(other *NameList) []int {
	numbers := make([]int, len(other.Names))
	for i, name := range other.Names {
		var known bool
		if numbers[i], known = l.Find(name.Text); !known {
			numbers[i] = l.Add(name)
		}
	}
	return numbers
}

// LookUp returns the number of the name in a cell, or -1 if the row is to be skipped.
func (r *Reader) LookUp(list *NameList, next *grid.Row, column int, what string) int {
	if known, ok := list.Find(next.TextAt(column)); ok {
		return known
	}
	if r.SkipsTotalRow(next, column) {
		return -1
	}
	name := r.Name(next, column, what)
	if name == "" {
		return -1
	}
	return list.Add(Name{name, r.At(next.Number, column)})
}

// Name is a name, and where a table first gives it.
type Name struct {
	Text string
	At   fault.Position
}
