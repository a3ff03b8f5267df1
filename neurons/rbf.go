package neurons

import (
	"math"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/neurons/internal/kernel"
)

// RBF is Tarasenko's eq. 2 and 4: the response of a radial basis unit to an input at a squared distance.
func RBF(beta, squaredDistance float64) float64 { return math.Exp(-beta * squaredDistance) }

// LatencyCode turns a response into a delay: the better the match, the sooner the spike (Tarasenko, §II-C).
type LatencyCode struct {
	// Wave is the delay that each Epsilon of response lost costs.
	Wave    engine.Time
	Epsilon float64
	// Quantised rounds delays up to whole waves.
	Quantised bool
}

// Delay is 0 for a response of 1.
func (c LatencyCode) Delay(response float64) engine.Time {
	waves := (1 - response) / c.Epsilon
	if c.Quantised {
		return engine.Time(math.Ceil(waves-1e-9)) * c.Wave
	}
	return engine.Time(math.Round(waves * float64(c.Wave)))
}

// Codes is how many orientation codes there are: blank, and eight directions.
const Codes = 9

// Patch is 3×3 orientation codes, in rows.
type Patch [9]uint8

// Metric is the cost of each code in the place of each other. Nine costs must sum to under 255.
type Metric [Codes][Codes]uint8

// CircularMetric counts steps of 45° round a circle of 4 orientations or 8 directions.
func CircularMetric(directions, blank int) *Metric {
	m := new(Metric)
	for a := 1; a <= directions; a++ {
		m[0][a], m[a][0] = uint8(blank), uint8(blank)
		for b := 1; b <= directions; b++ {
			steps := max(a-b, b-a)
			m[a][b] = uint8(min(steps, directions-steps))
		}
	}
	return m
}

// NumericMetric is the paper's: it takes codes 0 to 4 as numbers, and squares their difference.
func NumericMetric() *Metric {
	m := new(Metric)
	for a := range 5 {
		for b := range 5 {
			m[a][b] = uint8((a - b) * (a - b))
		}
	}
	return m
}

// Distance is the squared distance ‖X − P‖² of eq. 2. From the blank patch, by NumericMetric, it is eq. 3.
func (m *Metric) Distance(x, p Patch) (sum int) {
	for k := range x {
		sum += int(m[x[k]][p[k]])
	}
	return sum
}

// Sheet is a grid of cells, each of which sees one patch of a map of codes. The zero value is ready for Load.
type Sheet struct {
	Rows, Columns int

	codes   phases[uint8]
	offsets [9]uint32

	best, distance []uint8
}

// Load lays a cell over a map of codes at every stride. The sheet is empty if the map is smaller than a patch.
func (s *Sheet) Load(codes []uint8, width, stride int) {
	height := len(codes) / max(width, 1)
	s.Rows, s.Columns = 0, 0
	if min(width, height) < 3 {
		return
	}
	s.Rows, s.Columns = (height-3)/stride+1, (width-3)/stride+1
	s.codes.resize(width, height, stride)
	for y := range height {
		s.codes.setRow(y, codes[y*width:][:width])
	}
	for k := range s.offsets {
		s.offsets[k] = uint32(s.codes.offset(k%3, k/3))
	}
}

// Patch is what a cell sees.
func (s *Sheet) Patch(cell int) (p Patch) {
	for k, offset := range s.offsets {
		p[k] = s.codes.values[cell/s.Columns*s.codes.pitch+cell%s.Columns+int(offset)]
	}
	return p
}

// Prototypes are the centres of a set of radial basis units. Features are their numbers, from 1.
type Prototypes struct {
	metric *Metric
	costs  []kernel.Costs
}

// NewPrototypes returns a set that holds no feature yet.
func NewPrototypes(metric *Metric) *Prototypes { return &Prototypes{metric: metric} }

// Add appends a feature.
func (p *Prototypes) Add(centre Patch) {
	var costs kernel.Costs
	for k, code := range centre {
		copy(costs[k][:], p.metric[code][:])
	}
	p.costs = append(p.costs, costs)
}

// Match is a cell's nearest feature, of equals the oldest, and the squared distance to it.
type Match struct {
	Feature  uint16
	Distance uint8
}

// NoMatch is the Distance of a cell that sees something when there is no feature at all. Its Feature is 0.
const NoMatch = 255

// prototypeGroup is how many prototypes the kernel takes at once, since it numbers them in a byte.
const prototypeGroup = 256

// Match fills matches for the cells of rows first to end. A cell that sees only blanks gets the zero Match.
func (p *Prototypes) Match(s *Sheet, first, end int, matches []Match) {
	if first >= end {
		return
	}
	n := (end-first-1)*s.codes.pitch + s.Columns
	s.best = sized(s.best, n)
	s.distance = sized(s.distance, n)
	eachRow := func(prototypes []kernel.Costs, visit func(row []Match, best, distance []uint8)) {
		kernel.Nearest(s.best, s.distance, s.codes.values[first*s.codes.pitch:], &s.offsets, prototypes)
		for y := range end - first {
			visit(matches[(first+y)*s.Columns:][:s.Columns], s.best[y*s.codes.pitch:][:s.Columns], s.distance[y*s.codes.pitch:][:s.Columns])
		}
	}
	// Only the blank patch is at distance 0 from this one, and nothing can then come nearer.
	var blank [1]kernel.Costs
	for k := range blank[0] {
		blank[0][k] = [16]uint8{0, 1, 1, 1, 1, 1, 1, 1, 1}
	}
	eachRow(blank[:], func(row []Match, _, distance []uint8) {
		for x, d := range distance {
			row[x] = Match{0, min(d, 1) * NoMatch}
		}
	})
	for start := 0; start < len(p.costs); start += prototypeGroup {
		eachRow(p.costs[start:min(start+prototypeGroup, len(p.costs))], func(row []Match, best, distance []uint8) {
			for x, d := range distance {
				if d < row[x].Distance {
					row[x] = Match{uint16(start + 1 + int(best[x])), d}
				}
			}
		})
	}
}
