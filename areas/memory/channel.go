package memory

import (
	"errors"
	"math"
	"reflect"

	"github.com/ventral-sim/ventral/areas/ctor"

	"github.com/ventral-sim/ventral/areas/internal/coding"
	"github.com/ventral-sim/ventral/areas/param"
)

// heard is the channel as learned, and the frames of the present phase, from which it will be learned anew.
type heard struct {
	Table  [][]float64 `json:"table"`
	frames [][]int
	frame  ctor.Frame
}

func (m *memory) table() [][]float64 {
	if learned := m.Heard.Get().Table; learned != nil {
		return learned
	}
	return m.Guess
}

func (m *memory) listen(p ctor.Percept) error {
	if m.Guess == nil || p.Reception == nil {
		return nil
	}
	h, columns, symbols := m.Heard.Get(), len(m.Guess[0]), make([]int, len(p.Received))
	for i, r := range p.Received {
		if p.Reception.Real || r >= float64(columns) || p.Reception.Alphabet > 0 && p.Reception.Alphabet != columns {
			return param.Errorf("channel", "its %d columns do not fit what was received; give a discrete channel and this table the same symbols", columns)
		}
		symbols[i] = -1
		if !math.IsNaN(r) {
			symbols[i] = int(r)
		}
	}
	// A restored trial has its own copy of the code.
	sameCode := h.frame.Code == p.Reception.Code || reflect.DeepEqual(h.frame.Code, p.Reception.Code)
	if len(h.frames) > 0 && (!sameCode || h.frame.Tail != p.Reception.Tail) {
		return param.Errorf("channel", "it hears two codes in one phase; give each encoder a memory of its own")
	}
	h.frames = append(h.frames, symbols)
	h.frame = p.Reception.Frame
	return nil
}

func (m *memory) learnChannel() error {
	h := m.Heard.Get()
	if h.Table != nil && (m.Guess == nil || len(h.Table) != 2 || coding.Rows("", h.Table, len(m.Guess[0])) != nil) {
		return errors.New("its channel is not two rows of probabilities")
	}
	if len(h.frames) > 0 {
		h.Table = h.frame.Code.LearnChannel(m.table(), h.frames, h.frame.Tail)
		h.frames = nil
	}
	return nil
}
