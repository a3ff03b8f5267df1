package engine_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/engine"
)

func TestTimesParseExactly(t *testing.T) {
	for text, want := range map[string]engine.Time{
		"10ms": 10 * ms, "10 ms": 10 * ms, "10MS": 10 * ms, "10\u00a0ms": 10 * ms, "0.1ms": ms / 10, "500µs": ms / 2,
		"500us": ms / 2, "1e-3s": ms, ".5s": 500 * ms, "-2ns": -2000, "010ms": 10 * ms, "1h": 3600 * engine.Second,
	} {
		if got, err := engine.ParseTime(text); err != nil || got != want {
			t.Errorf("%q gave %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestBadTimesSayHowToMendThem(t *testing.T) {
	for text, want := range map[string]string{
		"10": "write 10ms", "10mV": "not the unit of a time", "soon": "such as 10ms", "0.5ps": "whole picoseconds",
		"1e99s": "too long", "1,5ms": "not a time", "": "not a time",
	} {
		if _, err := engine.ParseTime(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", text, err, want)
		}
	}
}

func TestTimesReadBackAsWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := engine.Time(rapid.Int64Range(-1e18, 1e18).Draw(t, "time"))
		if got, err := engine.ParseTime(want.String()); err != nil || got != want {
			t.Fatalf("%s gave %d, %v", want, got, err)
		}
	})
}

func FuzzParseTime(f *testing.F) {
	for _, seed := range []string{"10ms", "1e-3 s", "-.5µs", "1.e2h"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if first, err := engine.ParseTime(text); err == nil {
			if again, err := engine.ParseTime(first.String()); err != nil || again != first {
				t.Errorf("%q gave %d, then %d, %v", text, first, again, err)
			}
		}
	})
}
