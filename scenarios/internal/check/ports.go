package check

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios/internal/language"
	"github.com/ventral-sim/ventral/scenarios/internal/signals"
)

// findPort resolves area.port among one side of an area's ports. It returns nil, with a complaint unless the area
// is itself broken, if there is none.
func findPort[P engine.Port](k *checker, key, name, side string, ports func(*areas.Declaration) []areas.Named[P]) engine.Port {
	area, port, _ := strings.Cut(name, ".")
	declared, ok := k.Areas[area]
	if !ok && (name != "" || k.decoded) {
		k.add(key, "there is no area %q; %s", area, param.Suggest(area, k.AreaNames()))
	}
	if k.Declaration(area) == nil {
		return nil
	}
	var names []string
	for _, member := range ports(k.Declaration(area)) {
		if member.Name == port {
			return member.Value
		}
		names = append(names, area+"."+member.Name)
	}
	if !k.IsFaulty(area) {
		k.add(key, "%s is not an %s of %s (%s); %s", name, side, area, declared.Kind, param.Suggest(name, names))
	}
	return nil
}

func (k *checker) input(key, name string) engine.Port {
	return findPort(k, key, name, "input", func(d *areas.Declaration) []areas.Named[engine.Input] { return d.Inputs })
}

func (k *checker) output(key, name string) engine.Port {
	return findPort(k, key, name, "output", func(d *areas.Declaration) []areas.Named[engine.Output] { return d.Outputs })
}

func (k *checker) link(key string, l language.Link) {
	var sent []reflect.Type
	if l.From == language.StimulusPort {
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
		to := k.input(key+".to", name)
		if to == nil || len(sent) == 0 {
			continue
		}
		reaches := func(s reflect.Type) bool { return signals.Reaches(s, to.Signal()) }
		if l.From == language.StimulusPort {
			reaches = func(s reflect.Type) bool { return shows(s, to.Signal()) }
		}
		if !slices.ContainsFunc(sent, reaches) {
			k.add(key+".to", "%s sends %s, but %s takes %s; %s", l.From, sent[0].Name(), name, to.Signal().Name(), k.takers(sent[0]))
		} else if l.Blind && !signals.CanBeBlind(sent[0], to.Signal()) {
			k.add(key+".blind", "%s sends %s, which has no cells to shuffle; make a link of maps or spikes blind, or use its area's own control", l.From, sent[0].Name())
		}
	}
}

// shows is Reaches for the screen. Pictures for an input of bits, or bits for one of pictures, are the wrong set.
func shows(shown, taken reflect.Type) bool {
	ofScreen := []reflect.Type{reflect.TypeFor[areas.Bits](), reflect.TypeFor[areas.Picture](), reflect.TypeFor[areas.ColourPicture]()}
	return shown == taken || !slices.Contains(ofScreen, taken) && signals.Reaches(shown, taken)
}

// shownSignals lists what the stimulus port can send.
func (k *checker) shownSignals() (shown []reflect.Type) {
	for _, phase := range k.Protocol {
		if phase.Show != nil && k.signalOf(*phase.Show) != nil {
			shown = append(shown, k.signalOf(*phase.Show))
		}
	}
	if slices.Contains(shown, reflect.TypeFor[areas.Picture]()) {
		shown = append(shown, reflect.TypeFor[areas.ColourPicture]())
	}
	return shown
}

func (k *checker) takers(signal reflect.Type) string {
	var names []string
	for _, area := range k.AreaNames() {
		if declaration := k.Declaration(area); declaration != nil {
			for _, in := range declaration.Inputs {
				name := area + "." + in.Name
				hasRoom := declaration.Several[in.Name] != "" || linksInto(k.Variant, name) == nil
				if hasRoom && signals.Reaches(signal, in.Value.Signal()) {
					names = append(names, name)
				}
			}
		}
	}
	if len(names) == 0 {
		return fmt.Sprintf("add an area that takes %s (ventral areas lists them)", signal.Name())
	}
	return "link it to " + strings.Join(names, " or ")
}

// linksInto names the enabled links that end at an input.
func linksInto(v *language.Variant, input string) (names []string) {
	for name, l := range v.Links {
		if l.Enabled && slices.Contains(l.To, input) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// CrowdedInputs has a warning for each input of a checked variant that has several links, and does not combine them.
func CrowdedInputs(v *language.Variant) (warnings []string) {
	counts := map[string]int{}
	for _, l := range v.Links {
		for i := 0; i < len(l.To) && l.Enabled; i++ {
			counts[l.To[i]]++
		}
	}
	for input, links := range counts {
		area, port, _ := strings.Cut(input, ".")
		if links > 1 && v.Declaration(area).Several[port] == "" {
			warnings = append(warnings, fmt.Sprintf("%s does not combine the links %s: it takes their signals as one sender's, so each may replace the other's; "+
				"keep one, or combine them in an area of their own", input, strings.Join(linksInto(v, input), " and ")))
		}
	}
	return warnings
}

func (k *checker) answer() {
	if k.Answer == nil {
		if k.Observer != nil {
			k.add("observer", "there is no evidence to observe; name an area under answer, or remove this")
		}
		return
	}
	k.decides("answer", *k.Answer)
}

func (k *checker) decides(key, area string) {
	isDecision := func(out areas.Named[engine.Output]) bool {
		return out.Value.Signal() == reflect.TypeFor[areas.Decision]()
	}
	declared, ok := k.Areas[area]
	if !ok {
		k.add(key, "there is no area %q; %s", area, param.Suggest(area, k.AreaNames()))
	} else if !k.IsFaulty(area) && !slices.ContainsFunc(k.Declaration(area).Outputs, isDecision) {
		k.add(key, "%s (%s) makes no decisions; name an area with a Decision output", area, declared.Kind)
	}
}
