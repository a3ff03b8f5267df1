package v4

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas/param"
)

func FuzzReplay(f *testing.F) {
	for _, replay := range []string{"DCA DDB", "3,2,0 3,3,1", "0.5,-1e3", "DCE", "0,1,4", "1,,2", "nan,inf", " ", "é\xff"} {
		f.Add(replay, "ABCDE", true)
		f.Add(replay, "01é", false)
	}
	f.Fuzz(func(t *testing.T, replay, alphabet string, withTable bool) {
		c := channel{Replay: &replay, Alphabet: alphabet}
		if withTable {
			c.Table = [][]float64{{0.4, 0.3, 0.2, 0.1}, {0.1, 0.2, 0.3, 0.4}}
		}
		if err := c.Prepare(); err != nil {
			if _, placed := errors.AsType[*param.Error](err); !placed {
				t.Errorf("%q: the error %q blames no parameter", replay, err)
			}
			return
		}
		if words := len(strings.Fields(replay)); len(c.recorded) != words {
			t.Errorf("%q gave %d codewords, want %d", replay, len(c.recorded), words)
		}
		for _, word := range c.recorded {
			for _, x := range word {
				if !(math.Abs(x) <= 1e6) || withTable && (x != math.Trunc(x) || x < 0 || x > 3) {
					t.Errorf("%q gave the symbol %v", replay, x)
				}
			}
		}
	})
}
