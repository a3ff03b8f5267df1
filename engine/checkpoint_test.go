package engine_test

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ventral-sim/ventral/engine"
)

// roundTrip saves one value and restores another from it.
func roundTrip[T any](saved, restored *T, shared ...[2]any) error {
	var file bytes.Buffer
	out, in := engine.SaveTo(&file), engine.RestoreFrom(&file)
	for _, pair := range shared {
		out.Share(pair[0])
		in.Share(pair[1])
	}
	engine.Keep(out, saved)
	engine.Keep(in, restored)
	return cmp.Or(out.Err(), in.Err())
}

type record struct {
	Flag    bool
	Text    string
	Numbers [2][]float32
	Lookup  map[string][]int16
	Next    *struct{ Times []engine.Time }
}

func TestKeepRestoresAnyDataOverAnyOther(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		type hidden struct{ unexported record }
		saved, restored := hidden{rapid.Make[record]().Draw(t, "saved")}, hidden{rapid.Make[record]().Draw(t, "before")}
		if err := roundTrip(&saved, &restored); err != nil || !reflect.DeepEqual(saved, restored) {
			t.Fatalf("%v: got %+v", err, restored)
		}
	})
}

type registered struct{ Exported, unexported int }

func TestKeepHoldsPointersTogetherAndSharedOnesInPlace(t *testing.T) {
	type ring struct{ next *ring }
	type state struct {
		a, b          *int
		loop          *ring
		learned       *int
		named, copied any
		left          func() `keep:"-"`
	}
	gob.Register(registered{})
	before, after := new(1), new(2)
	saved := state{a: new(3), loop: new(ring), learned: before, named: before, copied: registered{4, 5}}
	saved.b = saved.a
	saved.loop.next = saved.loop
	got := state{left: func() {}}
	err := roundTrip(&saved, &got, [2]any{before, after})
	if err != nil || *got.a != 3 || got.a != got.b || got.a == saved.a || got.loop.next != got.loop ||
		got.learned != after || got.named != after || got.copied != saved.copied || got.left == nil {
		t.Errorf("%v: got %+v", err, got)
	}
}

func TestKeepRefusesWhatIsNotDataByName(t *testing.T) {
	type state struct {
		call    func()
		unknown any
	}
	for want, saved := range map[string]state{"call: a func is not data": {call: func() {}}, "unknown: an interface holds a engine_test.record": {unknown: record{}}} {
		if err := roundTrip(&saved, new(state)); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	var file bytes.Buffer
	engine.Keep(engine.SaveTo(&file), new([]int{1, 2, 3}))
	for name, damaged := range map[string][]byte{"cut short": file.Bytes()[:file.Len()-1], "of another type": bytes.Replace(file.Bytes(), []byte("int"), []byte("any"), 1)} {
		in := engine.RestoreFrom(bytes.NewReader(damaged))
		engine.Keep(in, new([]int))
		if in.Err() == nil {
			t.Errorf("a checkpoint %s was taken", name)
		}
	}
}
