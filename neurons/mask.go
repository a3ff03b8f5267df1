package neurons

import (
	"fmt"
	"math"
	"strings"

	"github.com/ventral-sim/ventral/engine"
)

// Offset leads from one cell to another: X to the right, and Y down.
type Offset struct{ X, Y int }

// Mask is the cells from which a cell is inhibited, such as Rybak's Ω.
type Mask []Offset

// ParseMask reads rows of 0 and 1 from the top, centred on the cell itself.
func ParseMask(rows []string) (Mask, error) {
	const widest = 31
	if len(rows)%2 == 0 || len(rows[0])%2 == 0 || max(len(rows), len(rows[0])) > widest {
		return nil, fmt.Errorf("a mask needs a centre; give it an odd number of rows and of columns, at most %d", widest)
	}
	for _, row := range rows {
		if len(row) != len(rows[0]) || strings.Trim(row, "01") != "" {
			return nil, fmt.Errorf("%q is no row of this mask; write %d digits, each 0 or 1", row, len(rows[0]))
		}
	}
	if rows[len(rows)/2][len(rows[0])/2] == '1' {
		return nil, fmt.Errorf("the centre is the cell itself, which has a weight of its own; write 0 there")
	}
	return maskOf(strings.Join(rows, " ")), nil
}

func maskOf(text string) (m Mask) {
	rows := strings.Fields(text)
	for y, row := range rows {
		for x, digit := range row {
			if digit == '1' {
				m = append(m, Offset{x - len(row)/2, y - len(rows)/2})
			}
		}
	}
	return m
}

func eightNeighbours() Mask { return maskOf("111 101 111") }

// OmegaAt is the Ω that tunes a domain to an orientation. At multiples of 45° it is a mask fitted to Rybak's Fig. 3.
// Otherwise it is the cells of a 5×5 that lie more than 30° off the orientation, the rule that eq. 13 follows at 0°.
func OmegaAt(orientation engine.Angle) (m Mask) {
	switch math.Mod(math.Mod(float64(orientation), 180)+180, 180) {
	case 0:
		return maskOf("10001 01010 10001 01010 10001")
	case 45:
		return maskOf("11100 10100 11011 00101 00111")
	case 90:
		return maskOf("10101 01010 00000 01010 10101")
	case 135:
		return maskOf("00111 00101 11011 10100 11100")
	}
	sin, cos := math.Sincos(orientation.Radians())
	for _, o := range maskOf("11111 11111 11011 11111 11111") {
		if x, y := float64(o.X), float64(o.Y); math.Abs(float64(x*cos)+float64(y*sin)) > float64(math.Hypot(x, y)/2)+1e-9 {
			m = append(m, o)
		}
	}
	return m
}
