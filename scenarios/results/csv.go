package results

import (
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// row is CSV text being built. Each value ends in a comma, and end turns the last into a line break.
type row []byte

func (r row) whole(n int) row        { return append(strconv.AppendInt(r, int64(n), 10), ',') }
func (r row) time(t engine.Time) row { return append(t.AppendMilliseconds(r), ',') }

func (r row) number(x float64) row {
	if x == float64(int32(x)) {
		return r.whole(int(x))
	}
	return append(strconv.AppendFloat(r, x, 'g', -1, 64), ',')
}

func (r row) measure(m areas.Measure) row {
	if value, set := m.Value(); set {
		return r.number(value)
	}
	return r.text("")
}

func (r row) flag(set bool) row {
	if set {
		return append(r, "1,"...)
	}
	return append(r, "0,"...)
}

func (r row) text(s string) row {
	if needsGuard(s) {
		s = "'" + s
	}
	if strings.ContainsAny(s, ",;\"\r\n\t") {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return append(append(r, s...), ',')
}

func (r row) end() row {
	r[len(r)-1] = '\n'
	return r
}

// needsGuard reports whether a spreadsheet would take s for a formula, or whether s looks guarded already.
// A guard is a leading apostrophe.
func needsGuard(s string) bool {
	bare := strings.TrimLeft(s, "'")
	if bare == "" || strings.IndexByte("=+-@\t\r", bare[0]) < 0 {
		return false
	}
	_, err := strconv.ParseFloat(bare, 64)
	return err != nil || strings.Trim(bare, "0123456789+-.eE") != ""
}

func unguard(s string) string {
	if needsGuard(s) {
		return strings.TrimPrefix(s, "'")
	}
	return s
}
