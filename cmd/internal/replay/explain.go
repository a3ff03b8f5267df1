package replay

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/cmd/internal/words"
	"github.com/ventral-sim/ventral/engine"
)

// A long chain is shown by its two ends.
const newestShown, oldestShown = 24, 8

// Cause is one line of an explanation.
type Cause struct {
	At   engine.Time
	Area string // Empty on the line that stands for those left out.
	Text string
}

// ExplainDecision lists the causes of the trial's decision, the latest first.
func (t *Trial) ExplainDecision() ([]Cause, error) {
	if t.Variant.Answer == nil {
		return nil, errors.New("the scenario has no answer; explain a spike, with --area and --neuron")
	}
	for _, track := range t.Tracks {
		if Is[areas.Decision](track) && track.Area == *t.Variant.Answer {
			return t.chain(track.Frames[0], nil, "")
		}
	}
	return nil, fmt.Errorf("%s made no decision in trial %d; explain a spike, with --area and --neuron, or another trial", *t.Variant.Answer, t.Number)
}

// ExplainSpike lists the causes of a neuron's first spike at or after a time, the latest first.
func (t *Trial) ExplainSpike(area string, neuron int, from engine.Time) ([]Cause, error) {
	var firing []string
	var nearest []int32
	for _, track := range t.Tracks {
		if !Is[areas.Spikes](track) {
			continue
		}
		firing = append(firing, track.Area)
		for _, f := range track.Frames {
			if track.Area != area || f.At < from {
				continue
			}
			if k := slices.IndexFunc(f.Neurons, func(n int32) bool { return int(n) == neuron }); k >= 0 {
				return t.chain(f, t.timingsOf(f, k), fmt.Sprint("neuron ", neuron))
			}
			nearest = append(nearest, f.Neurons[:min(len(f.Neurons), max(0, 5-len(nearest)))]...)
		}
	}
	if !slices.Contains(firing, area) {
		return nil, fmt.Errorf("no area %q fired in trial %d; of those that did, %s", area, t.Number, param.Suggest(area, firing))
	}
	return nil, fmt.Errorf("neuron %d of %s did not fire in trial %d; some that did are %v, and ventral export --trial lists all", neuron, area, t.Number, nearest)
}

// chain walks back from a frame. Causes come before their effects, so one pass down the steps finds them all.
func (t *Trial) chain(root Frame, own []engine.Timing, spike string) ([]Cause, error) {
	if t.Causes.Full && root.Step == t.Causes.Current() {
		return nil, fmt.Errorf("that comes after the first %d events, which is all that can be traced; choose something earlier", engine.MostSteps)
	}
	sent := map[int][]string{}
	for _, track := range t.Tracks {
		for _, f := range track.Frames {
			if said := describe(track, f); said != "" {
				sent[f.Step] = append(sent[f.Step], said)
			}
		}
	}
	if spike != "" {
		sent[root.Step] = []string{"fired " + spike}
	}
	var causes []Cause
	needed := map[int]bool{root.Step: true}
	for i := root.Step; i > 0; i-- {
		step := t.Causes.Steps[i]
		if !needed[i] {
			continue
		}
		if input := t.inputBehindTicks(i); input > 0 && i != root.Step {
			needed[input] = true
			causes = append(causes, Cause{step.At, step.Node, "took a step; its latest input came at " + t.Causes.Steps[input].At.String()})
			continue
		}
		histories := step.Items
		if i == root.Step && own != nil {
			histories = [][]engine.Timing{own}
		} else if step.Timings != nil {
			histories = [][]engine.Timing{step.Timings}
		}
		for _, timing := range slices.Concat(histories...) {
			needed[timing.By] = true
		}
		for _, input := range step.Inputs {
			needed[input] = true
		}
		if step.Kind != engine.Delivered {
			causes = append(causes, Cause{step.At, step.Node, t.narrate(step, sent[i], histories)})
		}
	}
	if left := len(causes) - newestShown - oldestShown; left > 1 {
		causes = slices.Replace(causes, newestShown, newestShown+left, Cause{Text: fmt.Sprintf("… %d more causes …", left)})
	}
	return causes, nil
}

// inputBehindTicks is for a step of an area that runs on its own clock, as an accumulator does. The tick before it
// explains nothing, so this returns the area's latest step with an input. For any other step it returns 0.
func (t *Trial) inputBehindTicks(number int) int {
	steps := t.Causes.Steps
	isTick := func(step engine.Step) bool {
		return step.Kind == engine.Woke && len(step.Items) == 0 && len(step.Timings) == 1 &&
			steps[step.Timings[0].By].Kind == engine.Woke && steps[step.Timings[0].By].Node == step.Node
	}
	if !isTick(steps[number]) || !isTick(steps[steps[number].Timings[0].By]) || t.sentIn(number) {
		return 0
	}
	for i := number - 1; i > 0; i-- {
		if steps[i].Node == steps[number].Node && len(steps[i].Inputs) > 0 {
			return i
		}
	}
	return 0
}

// sentIn reports whether a step sent anything but evidence.
func (t *Trial) sentIn(step int) bool {
	return slices.ContainsFunc(t.Tracks, func(track *Track) bool {
		return !Is[areas.Evidence](track) && slices.ContainsFunc(track.Frames, func(f Frame) bool { return f.Step == step })
	})
}

// describe words the signals that matter to a reader of causes.
func describe(track *Track, f Frame) string {
	switch signal := f.Signal.(type) {
	case areas.Spikes:
		return "fired " + words.Count(len(f.Neurons), "spike")
	case areas.Decision:
		return fmt.Sprintf("decided %q", signal.Label)
	case areas.Evidence:
		return fmt.Sprintf("had %q leading at %.3g", signal.Label, signal.Strength)
	}
	return "sent " + strings.TrimPrefix(track.Name, track.Area+".")
}

func (t *Trial) narrate(step engine.Step, sent []string, histories [][]engine.Timing) string {
	var parts []string
	if len(step.Inputs) > 0 {
		parts = append(parts, "received "+t.inputs(step))
	}
	if step.Node == "stimulus" {
		return "showed " + t.shown(step.At)
	}
	parts = append(parts, sent...)
	if parts == nil {
		parts = []string{"took a step"}
	}
	return strings.Join(append([]string{strings.Join(parts, ", ")}, t.timings(histories)...), "; ")
}

func (t *Trial) shown(at engine.Time) string {
	for _, phase := range t.Variant.Protocol {
		if phase.Name != t.Phase {
			continue
		}
		for _, companion := range phase.With {
			if companion.Onset == at {
				return "the " + companion.Name
			}
		}
		if phase.Onset == at {
			return t.Stimulus
		}
	}
	return "a black screen"
}

// inputs names the links that a step's inputs came by, and when the latest on each was sent.
func (t *Trial) inputs(step engine.Step) string {
	latest := map[string]string{}
	for _, input := range step.Inputs {
		delivery := t.Causes.Steps[input]
		latest[delivery.Link] = fmt.Sprintf("link %s from %s", delivery.Link, t.when(delivery.Timings[0].By))
	}
	return strings.Join(slices.Sorted(maps.Values(latest)), " and ")
}

func (t *Trial) when(step int) string {
	if step == 0 {
		return "the trial's start"
	}
	return fmt.Sprint(t.Causes.Steps[step].Node, " at ", t.Causes.Steps[step].At)
}

// timings words how events got their times: one event's whole history, or a volley's by who last set each spike.
func (t *Trial) timings(histories [][]engine.Timing) (phrases []string) {
	by := func(step int) string {
		if s := t.Causes.Steps[step]; len(s.Inputs) > 0 {
			return fmt.Sprintf("%s, on link %s", t.when(step), t.Causes.Steps[s.Inputs[len(s.Inputs)-1]].Link)
		}
		return t.when(step)
	}
	if len(histories) == 1 {
		for i, timing := range histories[0] {
			if i == 0 {
				phrases = append(phrases, fmt.Sprintf("scheduled for %s by %s", timing.To, by(timing.By)))
			} else {
				phrases = append(phrases, fmt.Sprintf("moved from %s to %s by %s", histories[0][i-1].To, timing.To, by(timing.By)))
			}
		}
		return phrases
	}
	scheduled, moved := map[int]int{}, map[int][]engine.Time{}
	for _, h := range histories {
		if last := len(h) - 1; last == 0 {
			scheduled[h[0].By]++
		} else {
			moved[h[last].By] = append(moved[h[last].By], h[last-1].To)
		}
	}
	for _, step := range slices.Sorted(maps.Keys(scheduled)) {
		phrases = append(phrases, fmt.Sprintf("%d scheduled for now by %s", scheduled[step], by(step)))
	}
	for _, step := range slices.Sorted(maps.Keys(moved)) {
		from := slices.Min(moved[step]).String()
		if latest := slices.Max(moved[step]).String(); latest != from {
			from = "between " + from + " and " + latest
		}
		phrases = append(phrases, fmt.Sprintf("%d moved here from %s by %s", len(moved[step]), from, by(step)))
	}
	return phrases
}
