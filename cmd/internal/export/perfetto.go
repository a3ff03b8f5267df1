package export

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/cmd/internal/replay"
	"github.com/ventral-sim/ventral/engine"
)

// mostEvents keeps a timeline within what Perfetto's page opens readily.
const mostEvents = 200_000

// traceEvent is an event of Chrome's JSON trace format, which Perfetto reads. Times are in microseconds.
type traceEvent struct {
	Name     string         `json:"name"`
	Category string         `json:"cat,omitempty"`
	Phase    string         `json:"ph"`
	At       float64        `json:"ts"`
	Duration *float64       `json:"dur,omitempty"`
	Process  int            `json:"pid"`
	Thread   int            `json:"tid"`
	Flow     int            `json:"id,omitempty"`
	Binding  string         `json:"bp,omitempty"`
	Args     *traceArgument `json:"args,omitempty"`
}

type traceArgument struct {
	Name string `json:"name,omitempty"`
	Sent string `json:"sent,omitempty"`
}

// Perfetto is a trial's events on a row for each area, with an arrow from each cause to its effect. It reports
// whether there were more events than it took.
func Perfetto(t *replay.Trial) (file File, cut bool, err error) {
	rows := append([]string{"stimulus"}, t.Variant.AreaNames()...)
	events := []traceEvent{{Name: "process_name", Phase: "M", Process: 1, Args: &traceArgument{Name: fmt.Sprintf("trial %d: %s", t.Number, t.Condition)}}}
	for i, name := range rows {
		events = append(events, traceEvent{Name: "thread_name", Phase: "M", Process: 1, Thread: i + 1, Args: &traceArgument{Name: name}})
	}
	sent := map[int][]string{}
	for _, track := range t.Tracks {
		for _, f := range track.Frames {
			sent[f.Step] = append(sent[f.Step], track.Name)
			if replay.Is[areas.Spikes](track) {
				sent[f.Step][len(sent[f.Step])-1] += fmt.Sprintf(" (%d)", len(f.Neurons))
			}
		}
	}
	steps := t.Causes.Steps[:min(len(t.Causes.Steps), mostEvents)]
	on := func(step int, name, phase string) traceEvent {
		return traceEvent{Name: name, Category: "event", Phase: phase, At: 1e3 * steps[step].At.Milliseconds(), Process: 1, Thread: 1 + slices.Index(rows, steps[step].Node)}
	}
	for i := 1; i < len(steps); i++ {
		event := on(i, [...]string{engine.Delivered: "link " + steps[i].Link, engine.Acted: "act", engine.Woke: "timer"}[steps[i].Kind], "X")
		event.Duration = new(0.0)
		event.Args = &traceArgument{Sent: strings.Join(sent[i], ", ")}
		events = append(events, event)
		for _, cause := range slices.Concat(steps[i].Inputs, scheduledBy(steps[i])) {
			from, to := on(cause, "cause", "s"), on(i, "cause", "f")
			from.Flow = len(events)
			to.Flow = len(events)
			to.Binding = "e"
			events = append(events, from, to)
		}
	}
	data, err := json.Marshal(struct {
		Unit   string       `json:"displayTimeUnit"`
		Events []traceEvent `json:"traceEvents"`
	}{"ms", events})
	return File{fmt.Sprintf("trial-%d.perfetto.json", t.Number), data}, len(steps) < len(t.Causes.Steps), err
}

// scheduledBy lists the steps that scheduled or moved an event, other than the trial's start.
func scheduledBy(step engine.Step) (causes []int) {
	for _, timing := range slices.Concat(append(slices.Clip(step.Items), step.Timings)...) {
		if timing.By > 0 && !slices.Contains(causes, timing.By) {
			causes = append(causes, timing.By)
		}
	}
	return causes
}
