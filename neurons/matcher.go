package neurons

import "github.com/ventral-sim/ventral/neurons/internal/kernel"

// Matched is a cell that sees something, with its nearest feature.
type Matched struct {
	Cell int32
	Match
}

// memoBits sizes the memo so that it fits a core's own cache.
const memoBits = 15

// Matcher matches a stream of maps, with a cell on every 3×3 patch. The same patches recur from map to map, so it
// remembers their matches, and works out only the new ones. The zero value is ready; each goroutine needs its own.
type Matcher struct {
	prototypes *Prototypes
	features   int
	// memo holds, at the hash of a patch, its key, and below that its feature and its distance.
	memo []uint64

	// missed has the places, among the matches, of the patches that the memo lacked, and keys their keys.
	missed                 []int32
	keys                   []uint64
	packed, best, distance []uint8
}

// A key has four bits for each code of a patch, column by column.
const (
	keyBits   = 36
	matchBits = 24
)

func slotOf(key uint64) uint64 { return key * 0x9e3779b97f4a7c15 >> (64 - memoBits) }

// Match appends, in raster order, the cells that see more than blanks.
func (m *Matcher) Match(p *Prototypes, codes []uint8, width int, matched []Matched) []Matched {
	if len(p.costs) == 0 {
		return matched
	}
	if p != m.prototypes || len(p.costs) != m.features {
		m.prototypes, m.features = p, len(p.costs)
		m.memo = make([]uint64, 1<<memoBits)
	}
	m.missed = m.missed[:0]
	m.keys = m.keys[:0]
	for y := range len(codes)/width - 2 {
		matched = m.recallRow(codes[y*width:][:3*width], y*(width-2), matched)
	}
	m.matchMissed(matched)
	return matched
}

func (m *Matcher) recallRow(rows []uint8, firstCell int, matched []Matched) []Matched {
	width, memo := len(rows)/3, (*[1 << memoBits]uint64)(m.memo)
	top, middle, bottom := rows[:width], rows[width:][:width], rows[2*width:][:width]
	var key uint64
	for x := range top {
		key = key>>12 | (uint64(top[x])|uint64(middle[x])<<4|uint64(bottom[x])<<8)<<(keyBits-12)
		if key == 0 || x < 2 {
			continue
		}
		entry := memo[slotOf(key)]
		match := Match{Feature: uint16(entry >> 8), Distance: uint8(entry)}
		if entry>>matchBits != key {
			match = Match{Distance: NoMatch}
			m.missed = append(m.missed, int32(len(matched)))
			m.keys = append(m.keys, key)
		}
		matched = append(matched, Matched{int32(firstCell + x - 2), match})
	}
	return matched
}

func (m *Matcher) matchMissed(matched []Matched) {
	n := len(m.keys)
	m.packed = sized(m.packed, len(Patch{})*n)
	m.best = sized(m.best, n)
	m.distance = sized(m.distance, n)
	var offsets [len(Patch{})]uint32
	for k := range offsets {
		offsets[k] = uint32(k * n)
		run, shift := m.packed[k*n:][:n], uint(12*(k%3)+4*(k/3))%64
		for i, key := range m.keys {
			run[i] = uint8(key >> shift & 15)
		}
	}
	costs := m.prototypes.costs
	for start := 0; start < len(costs); start += prototypeGroup {
		kernel.Nearest(m.best, m.distance, m.packed, &offsets, costs[start:min(start+prototypeGroup, len(costs))])
		for i, place := range m.missed {
			if m.distance[i] < matched[place].Distance {
				matched[place].Match = Match{uint16(start + 1 + int(m.best[i])), m.distance[i]}
			}
		}
	}
	for i, key := range m.keys {
		match := matched[m.missed[i]]
		m.memo[slotOf(key)] = key<<matchBits | uint64(match.Feature)<<8 | uint64(match.Distance)
	}
}
