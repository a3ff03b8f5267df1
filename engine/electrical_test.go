package engine_test

import (
	"encoding"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/engine"
)

func roundTrips[T interface {
	~float64
	encoding.TextMarshaler
}, P interface {
	*T
	encoding.TextUnmarshaler
}](t *testing.T, written string, want T) {
	var read T
	if err := P(&read).UnmarshalText([]byte(written)); err != nil || read != want {
		t.Errorf("%s is read as %v, %v", written, read, err)
	}
	rapid.Check(t, func(t *rapid.T) {
		value := T(rapid.Float64Range(-1e12, 1e12).Draw(t, "value"))
		text, _ := value.MarshalText()
		if err := P(&read).UnmarshalText(text); err != nil || read != value {
			t.Fatalf("%s is read as %v, %v", text, read, err)
		}
	})
}

func TestElectricalUnitsRoundTrip(t *testing.T) {
	roundTrips(t, "-0.065V", engine.Voltage(-65))
	roundTrips(t, "20kHz", engine.Frequency(20000))
	roundTrips(t, "0.0805nA", engine.Current(80.5))
	roundTrips(t, "0.03µS", engine.Conductance(30))
	roundTrips(t, "0.281nF", engine.Capacitance(281))
}
