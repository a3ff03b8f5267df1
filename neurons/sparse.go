package neurons

import "github.com/ventral-sim/ventral/neurons/internal/kernel"

// Matched is a cell that sees something, with its nearest feature.
type Matched struct {
	Cell int32
	Match
}

// MatchSeeing appends, in raster order, the cells that see more than blanks. It is quicker than Match for a sparse map,
// since their patches are first packed together.
func (p *Prototypes) MatchSeeing(s *Sheet, matched []Matched) []Matched {
	first := len(matched)
	matched = s.seeing(matched)
	seeing := matched[first:]
	if len(seeing) == 0 || len(p.costs) == 0 {
		return matched[:first]
	}
	offsets := s.pack(seeing)
	s.best = sized(s.best, len(seeing))
	s.distance = sized(s.distance, len(seeing))
	for start := 0; start < len(p.costs); start += prototypeGroup {
		kernel.Nearest(s.best, s.distance, s.packed, &offsets, p.costs[start:min(start+prototypeGroup, len(p.costs))])
		for i, d := range s.distance {
			if d < seeing[i].Distance {
				seeing[i].Match = Match{uint16(start + 1 + int(s.best[i])), d}
			}
		}
	}
	return matched
}

// seeing appends the cells whose patches have an edge, and notes where the patch of each begins.
func (s *Sheet) seeing(matched []Matched) []Matched {
	s.corners = s.corners[:0]
	s.countEdges(0, s.Rows)
	for y := range s.Rows {
		for x, edges := range s.distance[y*s.codes.pitch:][:s.Columns] {
			if edges != 0 {
				matched = append(matched, Matched{int32(y*s.Columns + x), Match{0, NoMatch}})
				s.corners = append(s.corners, uint32(y*s.codes.pitch+x))
			}
		}
	}
	return matched
}

// pack lays out the first code of all those patches, then the second, and so on. It returns where each run begins.
func (s *Sheet) pack(seeing []Matched) (offsets [9]uint32) {
	s.packed = sized(s.packed, len(offsets)*len(seeing))
	for k, offset := range s.offsets {
		offsets[k] = uint32(k * len(seeing))
		from, to := s.codes.values[offset:], s.packed[offsets[k]:][:len(s.corners)]
		for i, corner := range s.corners {
			to[i] = from[corner]
		}
	}
	return offsets
}
