package scenarios

import (
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/stimuli"
)

// stimulusPort is the built-in source.
const stimulusPort = "stimulus"

// checker looks at what the parts of a cell say about each other. It passes over parts that failed to decode,
// which have been reported already.
type checker struct {
	*Cell
	// decoded says that no part failed, so that an empty name was written as one.
	decoded bool
	found   []error
}

func (c *Cell) check(decoded bool) error {
	k := checker{Cell: c, decoded: decoded}
	if len(c.Areas) == 0 {
		k.add("areas", "there are none; add one, such as eye: {kind: retina}")
	}
	if _, taken := c.Areas[stimulusPort]; taken {
		k.add("areas."+stimulusPort, "that is the name of the built-in source; choose another")
	}
	k.sets()
	k.protocol()
	for _, name := range slices.Sorted(maps.Keys(c.Links)) {
		k.link("links."+name, c.Links[name])
	}
	k.answer()
	k.record()
	return errors.Join(k.found...)
}

func (k *checker) add(key, format string, args ...any) {
	k.found = append(k.found, param.Errorf(key, format, args...))
}

func (k *checker) needSet(key, name string) {
	if _, ok := k.Stimuli[name]; !ok && (name != "" || k.decoded) {
		k.add(key, "there is no set %q under stimuli; %s", name, param.Suggest(name, slices.Sorted(maps.Keys(k.Stimuli))))
	}
}

func (k *checker) sets() {
	visited := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(k.Stimuli)) {
		set := k.Stimuli[name]
		if set.Of != nil {
			k.needSet("stimuli."+name+".of", *set.Of)
		}
		if set.Scene != nil && set.Scene.Among != nil {
			k.needSet("stimuli."+name+".scene.among", *set.Scene.Among)
		}
		for _, other := range set.Except {
			k.needSet("stimuli."+name+".except", other)
		}
		if err := k.walkSets(name, visited); err != nil {
			k.add("stimuli."+name, "%v", err)
			return
		}
		if k.signalOf(name) == reflect.TypeFor[areas.Bits]() && set.Degradations != (stimuli.Degradations{Contrast: 1}) {
			k.add("stimuli."+name, "degradations apply to pictures, not bits; remove them")
		}
	}
}

// signalOf is what a set holds, or nil if that is unknown.
func (c *Cell) signalOf(name string) reflect.Type {
	for range c.Stimuli {
		switch set := c.Stimuli[name]; {
		case set.Bits != nil || set.DrawBits != nil:
			return reflect.TypeFor[areas.Bits]()
		case set.From != nil || set.Draw != nil || set.Cue != nil:
			return reflect.TypeFor[areas.Picture]()
		case set.Of != nil:
			name = *set.Of
		}
	}
	return nil
}

func (k *checker) protocol() {
	if len(k.Protocol) == 0 {
		k.add("protocol", "there are no phases; add one, such as - {name: test, show: SET}")
	}
	for i, phase := range k.Protocol {
		key := "protocol." + phase.Name
		if slices.ContainsFunc(k.Protocol[:i], func(p Phase) bool { return p.Name == phase.Name }) || strings.Contains(phase.Name, ".") {
			k.add("protocol."+strconv.Itoa(i)+".name", "%q is taken, or has a dot; give each phase a name of its own, without one", phase.Name)
		}
		if phase.Show != nil {
			k.needSet(key+".show", *phase.Show)
		} else if phase.Duration == nil {
			k.add(key, "a phase needs something to show, or a duration; add show or duration")
		}
		if len(phase.With) > 0 && (phase.Show == nil || phase.Learn != Frozen) {
			k.add(key+".with", "only a phase that shows a set and does not learn can have companions; remove this")
		}
		if phase.Duration != nil && phase.Onset >= *phase.Duration {
			k.add(key+".onset", "the trial is over by then; lengthen its duration")
		}
		onsets := []engine.Time{phase.Onset}
		for _, companion := range phase.With {
			k.needSet(key+".with."+companion.Name+".show", companion.Show)
			if slices.Contains(onsets, companion.Onset) {
				k.add(key+".with."+companion.Name+".onset", "another picture appears at %s; give each an onset of its own", companion.Onset)
			}
			onsets = append(onsets, companion.Onset)
		}
	}
}

// findPort resolves area.port among one side of an area's ports. It returns nil, with a complaint unless the area
// is itself broken, if there is none.
func findPort[P engine.Port](k *checker, key, name, side string, ports func(*areas.Kind) []areas.Member[P]) engine.Port {
	area, port, _ := strings.Cut(name, ".")
	declared, ok := k.Areas[area]
	if !ok && (name != "" || k.decoded) {
		k.add(key, "there is no area %q; %s", area, param.Suggest(area, k.AreaNames()))
	}
	if declared.prototype == nil {
		return nil
	}
	var names []string
	for _, member := range ports(k.Kind(area)) {
		if member.Name == port {
			return member.Of(declared.prototype)
		}
		names = append(names, area+"."+member.Name)
	}
	k.add(key, "%s is not an %s of %s (%s); %s", name, side, area, declared.Kind, param.Suggest(name, names))
	return nil
}

func (k *checker) output(key, name string) engine.Port {
	return findPort(k, key, name, "output", func(kind *areas.Kind) []areas.Member[engine.Output] { return kind.Outputs })
}

func (k *checker) link(key string, l Link) {
	var sent []reflect.Type
	if l.From == stimulusPort {
		sent = k.shownSignals()
	} else if from := k.output(key+".from", l.From); from != nil {
		sent = append(sent, from.Signal())
	}
	if len(l.To) == 0 {
		k.add(key, "the link leads nowhere; add to: AREA.PORT")
	}
	for i, name := range l.To {
		if slices.Contains(l.To[:i], name) {
			k.add(key+".to", "%s is listed twice; keep one", name)
		}
		to := findPort(k, key+".to", name, "input", func(kind *areas.Kind) []areas.Member[engine.Input] { return kind.Inputs })
		if to != nil && len(sent) > 0 && !slices.ContainsFunc(sent, func(s reflect.Type) bool { return s.AssignableTo(to.Signal()) }) {
			k.add(key+".to", "%s sends %s, but %s takes %s; %s", l.From, sent[0].Name(), name, to.Signal().Name(), k.takers(sent[0]))
		}
	}
}

// shownSignals lists what the stimulus port can send.
func (k *checker) shownSignals() []reflect.Type {
	var signals []reflect.Type
	for _, phase := range k.Protocol {
		if phase.Show != nil && k.signalOf(*phase.Show) != nil {
			signals = append(signals, k.signalOf(*phase.Show))
		}
	}
	return signals
}

func (k *checker) takers(signal reflect.Type) string {
	var names []string
	for _, area := range k.AreaNames() {
		if prototype := k.Areas[area].prototype; prototype != nil {
			for _, in := range k.Kind(area).Inputs {
				if signal.AssignableTo(in.Of(prototype).Signal()) {
					names = append(names, area+"."+in.Name)
				}
			}
		}
	}
	if len(names) == 0 {
		return fmt.Sprintf("add an area that takes %s (ventral areas lists them)", signal.Name())
	}
	return "link it to " + strings.Join(names, " or ")
}

func (k *checker) answer() {
	if k.Answer == nil {
		if k.Observer != nil {
			k.add("observer", "there is no evidence to observe; name an area under answer, or remove this")
		}
		return
	}
	declared, ok := k.Areas[*k.Answer]
	if !ok {
		k.add("answer", "there is no area %q; %s", *k.Answer, param.Suggest(*k.Answer, k.AreaNames()))
	} else if declared.prototype != nil && !slices.ContainsFunc(k.Kind(*k.Answer).Outputs, func(out areas.Member[engine.Output]) bool {
		return out.Of(declared.prototype).Signal() == reflect.TypeFor[areas.Decision]()
	}) {
		k.add("answer", "%s (%s) makes no decisions; name an area with a Decision output", *k.Answer, declared.Kind)
	}
}

func (k *checker) record() {
	for i, r := range k.Record {
		key := "record." + strconv.Itoa(i)
		if slices.ContainsFunc(k.Record[:i], func(o Record) bool {
			return o.Signal == r.Signal && o.PNG == r.PNG && (o.At == nil || r.At == nil || slices.Equal(o.At, r.At))
		}) {
			k.add(key, "%s is recorded twice; keep one", r.Signal)
		}
		if r.At != nil && (len(r.At) == 0 || len(r.At) > 3) {
			k.add(key+".at", "write a cell's number, [x, y], or [x, y, map]")
		}
		switch port := k.output(key, r.Signal); {
		case port == nil:
		case r.PNG && port.Signal() != reflect.TypeFor[areas.Picture]():
			k.add(key+".png", "%s sends %s, not pictures; remove this", r.Signal, port.Signal().Name())
		case r.PNG || port.Signal() == reflect.TypeFor[areas.Segment]():
			if r.At != nil || r.Every != nil {
				k.add(key, "PNG pictures and segments are kept whole, at their own times; remove at and every")
			}
		case port.Signal() == reflect.TypeFor[areas.Spikes]():
			if r.Every != nil {
				k.add(key+".every", "spikes are kept at their own times; remove this")
			}
		case !port.Signal().Implements(reflect.TypeFor[areas.Traceable]()):
			k.add(key, "%s sends %s, which is neither spikes nor numbers; record another output", r.Signal, port.Signal().Name())
		}
	}
}
