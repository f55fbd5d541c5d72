package plant

import (
	"crypto/sha512"
	"encoding/binary"
	"math/bits"
	"slices"
	"sort"
)

// twister is the Mersenne Twister MT19937, seeded and drawn from as Python's
// random module does, so that a Python program can make the same plants.
type twister struct {
	state [stateSize]uint32
	used  int
}

const stateSize = 624

func newTwister(seed int64) *twister {
	size := uint64(max(seed, -seed))
	key := []uint32{uint32(size)}
	if size>>32 != 0 {
		key = append(key, uint32(size>>32))
	}
	return newKeyedTwister(key)
}

// newTextTwister takes the text and its SHA-512 as one large number.
func newTextTwister(seed string) *twister {
	sum := sha512.Sum512([]byte(seed))
	number := append([]byte(seed), sum[:]...)
	slices.Reverse(number)
	var key []uint32
	for word := range slices.Chunk(number, 4) {
		key = append(key, binary.LittleEndian.Uint32(append(word, 0, 0, 0)))
	}
	return newKeyedTwister(key)
}

func newKeyedTwister(key []uint32) *twister {
	t := &twister{used: stateSize}
	s := &t.state
	s[0] = 19650218
	for i := 1; i < stateSize; i++ {
		s[i] = 1812433253*(s[i-1]^s[i-1]>>30) + uint32(i)
	}
	i := 1
	stir := func(factor, addend uint32) {
		s[i] = (s[i] ^ (s[i-1]^s[i-1]>>30)*factor) + addend
		if i++; i == stateSize {
			s[0], i = s[stateSize-1], 1
		}
	}
	for k := range stateSize {
		j := k % len(key)
		stir(1664525, key[j]+uint32(j))
	}
	for range stateSize - 1 {
		stir(1566083941, -uint32(i))
	}
	s[0] = 1 << 31
	return t
}

func (t *twister) word() uint32 {
	s := &t.state
	if t.used == stateSize {
		for i := range s {
			y := s[i]&(1<<31) | s[(i+1)%stateSize]&^(1<<31)
			s[i] = s[(i+397)%stateSize] ^ y>>1 ^ (y&1)*0x9908b0df
		}
		t.used = 0
	}
	y := s[t.used]
	t.used++
	y ^= y >> 11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return y ^ y>>18
}

// random returns a number from 0 up to 1, with 53 random bits.
func (t *twister) random() float64 {
	high, low := uint64(t.word()>>5), uint64(t.word()>>6)
	return float64(high<<26|low) / (1 << 53)
}

func (t *twister) uniform(low, high float64) float64 {
	// The conversion forbids a fused multiply-add, which rounds differently.
	return low + float64((high-low)*t.random())
}

// below returns a whole number from 0 up to n.
func (t *twister) below(n int) int {
	for {
		if drawn := int(t.word() >> (32 - bits.Len(uint(n)))); drawn < n {
			return drawn
		}
	}
}

// randint includes both ends.
func (t *twister) randint(low, high int) int { return low + t.below(high-low+1) }

func (t *twister) choice(values ...int) int { return values[t.below(len(values))] }

// choices draws count indexes into weights, with replacement.
func (t *twister) choices(weights []float64, count int) []int {
	sums := slices.Clone(weights)
	for i := 1; i < len(sums); i++ {
		sums[i] += sums[i-1]
	}
	last := len(sums) - 1
	drawn := make([]int, count)
	for k := range drawn {
		point := t.random() * sums[last]
		drawn[k] = sort.Search(last, func(i int) bool { return point < sums[i] })
	}
	return drawn
}

func shuffle(t *twister, values []int) {
	for i := len(values) - 1; i > 0; i-- {
		j := t.below(i + 1)
		values[i], values[j] = values[j], values[i]
	}
}

// sample draws count different numbers below n. It draws as Python does for all
// of them, or for at most 5 out of more than 21, which is all that a plant needs.
func (t *twister) sample(n, count int) []int {
	drawn := make([]int, 0, count)
	if count == n {
		for i := range n {
			drawn = append(drawn, i)
		}
		shuffle(t, drawn)
		t.below(1) // Python also draws for the last one
		slices.Reverse(drawn)
		return drawn
	}
	for len(drawn) < count {
		if next := t.below(n); !slices.Contains(drawn, next) {
			drawn = append(drawn, next)
		}
	}
	return drawn
}
