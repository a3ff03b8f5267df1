package wiring

import (
	"slices"

	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
)

// windows are those in which one area or link is off. The engine reads the spans, which each trial sets.
type windows struct {
	section, name string
	declared      []language.Window
	spans         []engine.Window
}

func (n *Network) addWindows(section, name string, declared []language.Window) []engine.Window {
	if len(declared) == 0 {
		return nil
	}
	w := &windows{section, name, declared, make([]engine.Window, len(declared))}
	n.windows = append(n.windows, w)
	return w.spans
}

func (w *windows) place(onset engine.Time) {
	for i, declared := range w.declared {
		w.spans[i] = language.SpanOf(declared, onset)
	}
}

// windowsOf is nil for a link that is cut.
func (n *Network) windowsOf(section, name string) *windows {
	if i := slices.IndexFunc(n.windows, func(w *windows) bool { return w.section == section && w.name == name }); i >= 0 {
		return n.windows[i]
	}
	return nil
}
