package scenarios_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/engine"
	"github.com/ventral-sim/ventral/scenarios"
)

// knobs has a parameter of each sort, and does nothing.
type knobs struct {
	Count int          `key:"count" default:"3" min:"1" max:"99"`
	Gain  float64      `key:"gain" default:"0.5"`
	Wait  engine.Time  `key:"wait" default:"1ms"`
	On    bool         `key:"on" default:"false"`
	Mode  string       `key:"mode" default:"slow" oneof:"slow fast"`
	Words []string     `key:"words"`
	Files []param.Path `key:"files"`

	In     engine.In[areas.Values]  `port:"in"`
	Light  engine.In[areas.Picture] `port:"light"`
	Spikes engine.In[areas.Spikes]  `port:"spikes"`
	Out    engine.Out[areas.Values] `port:"out"`
}

func (*knobs) Start(*areas.Trial) error { return nil }
func (*knobs) Act(*areas.Trial) error   { return nil }

type bare struct {
	Level int `key:"level" default:"1"`
}

func (*bare) Start(*areas.Trial) error { return nil }
func (*bare) Act(*areas.Trial) error   { return nil }

func init() {
	areas.Register[knobs]("knobs", "")
	areas.Register[bare]("bare", "")
}

const head = "version: 1\nprotocol: [{name: run, duration: 1s}]\n"

func write(t testing.TB, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
	return path
}

func load(t *testing.T, text string) *scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Load(write(t, t.TempDir(), "s.yaml", text), scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func knobsOf(t *testing.T, variant *scenarios.Variant, area string) *knobs {
	t.Helper()
	network, err := variant.Wire()
	if err != nil {
		t.Fatal(err)
	}
	return network.Area(area).(*knobs)
}

func TestValuesAsPeopleWriteThem(t *testing.T) {
	text := head + "areas:\n  a: {kind: knobs, count: 010, gain: 1e-3, wait: 500 µs, on: yes, words: [0101, né, $$5, 'null']}\n"
	utf16LE := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		utf16LE = append(utf16LE, byte(unit), byte(unit>>8))
	}
	for _, saved := range []string{text, "\ufeff" + text, strings.ReplaceAll(text, "\n", "\r\n"), string(utf16LE), "---\n" + text + "---\n", string(load(t, text).YAML())} {
		a := knobsOf(t, load(t, saved).Variants()[0], "a")
		if got := fmt.Sprint(a.Count, a.Gain, a.Wait, a.On, " ", a.Mode, a.Words); got != "10 0.001 0.5ms true slow[0101 né $5 null]" {
			t.Errorf("%q gave %s", saved, got)
		}
	}
}

func TestEachFaultIsLocatedAndHasACure(t *testing.T) {
	const a = head + "areas:\n  a: {kind: knobs}\n"
	for text, want := range map[string]string{
		head + "areas:\n  a: {kind: knobs, cont: 1}":                        `:4:20: areas.a: unknown key "cont"; did you mean "count"?`,
		head + "areas:\n  a: {kind: knob}":                                  `:4:13: areas.a.kind: there is no kind "knob"; did you mean "knobs"?`,
		head + "areas:\n  a: {count: 1}":                                    `:4:6: areas.a: an area needs a kind`,
		head + "areas:\n  a: {kind: knobs, wait: 10}":                       `:4:26: areas.a.wait: 10 has no unit; write 10ms`,
		head + "areas:\n  a: {kind: knobs, count: 1.5}":                     `"1.5" is not a whole number`,
		head + "areas:\n  a: {kind: knobs, count: 100}":                     `100 is out of range; it must be 1 to 99`,
		head + "areas:\n  a: {kind: knobs, gain: .nan}":                     `".nan" is not a finite number`,
		head + "areas:\n  a: {kind: knobs, gain: [1]}":                      `expected one value (number), not [1]`,
		head + "areas:\n  a: {kind: knobs, mode: fsat}":                     `"fsat" is not a choice here; the nearest is "fast"`,
		head + "areas:\n  a:\n    kind: knobs\n    gain:":                   `:6:10: the value is empty`,
		head + "areas:\n\ta: {kind: knobs}":                                 `:4:1: this line is indented with a tab`,
		head + "areas:\n  a.b: {kind: knobs}":                               `choose one without a dot`,
		head + "areas: &x\n  a: *x":                                         `:4:6: the alias *x is inside what it stands for`,
		head + "areas:\n  a: {kind: knobs, gain: $gian}\nparams: {gain: 1}": `params has no "gian"; did you mean "gain"?`,
		head + "areas:\n  a: {kind: knobs, gain: $g}\nparams: {g: $g}":      `$g is defined by itself`,
		a + "  a: {kind: knobs}":                                            `:5:3: the key "a" is already on line 4`,
		a + "---\nseed: 2":                                                  `:5:1: a second document`,
		a + "name: caf\xe9":                                                 `:5: this line is not UTF-8`,
		a + "sed: 2":                                                        `:5:1: unknown key "sed"; did you mean "seed"?`,
		a + "links: {l: {from: a.out, to: a.inn}}":                          `:5:30: links.l.to: a.inn is not an input of a (knobs); did you mean "a.in"?`,
		a + "links: {l: {from: a.in, to: a.in}}":                            `a.in is not an output`,
		a + "links: {l: {from: a.out, to: a.spikes}}":                       `a.out sends Values, but a.spikes takes Spikes; link it to a.in or a.light`,
		a + "links: {l: {from: a.out, to: a.in}}":                           `:5:12: links.l: the loop through l takes no time`,
		a + "links: {l: {to: a.in}}":                                        `the key "from" is missing`,
		a + "answer: a":                                                     `a (knobs) makes no decisions`,
		a + "record: [a.in]":                                                `a.in is not an output`,
		a + "stimuli: {s: {of: t}, t: {of: s}}":                             `defined by itself`,
		a + "stimuli: {s: {draw: objects, bits: ['1']}}":                    `exactly one source`,
		a + "stimuli: {s: {bits: [012]}}":                                   `"012" is not a string of bits`,
		a + "stimuli: {s: {draw: objects, scale: {uniform: [0, 1]}}}":       `0 is out of range`,
		a + "conditions: {c: {areas.b.gain: 1}}":                            `:5:18: areas.b.gain: areas has no "b"; did you mean "a"?`,
		a + "conditions: {c: {protocol.rn.repeats: 2}}":                     `protocol has no "rn"; did you mean "run"?`,
		a + "conditions: {c: {}, d: {areas.a.gian: 1}}":                     `:5:25: areas.a: unknown key "gian"`,
		a + "conditions: {c: {sweep.seed: [1]}}":                            `sweep is the same for every variant`,
		a + "sweep: {areas.a.count: [1, 0]}":                                `:5:28: areas.a.count: 0 is out of range`,
		a + "sweep: {seed: {from: 1, to: 1e9}}":                             `over 10000 variants`,
		a + "sweep: {seed: {from: 2, to: 1}}":                               `never reaches its end`,
		a + "extends: s.yaml":                                               `extend each other in a circle`,
		a + "extends: feedback-timin":                                       `did you mean "feedback-timing"?`,
		"version: 2\nwhatever: 1":                                           `:1:10: version: this Ventral reads version 1, not 2`,
		"areas: {a: {kind: knobs}}":                                         `the key "version" is missing`,
		"# nothing":                                                         `nothing here`,
		strings.Repeat("[", 99) + strings.Repeat("]", 99):                   `nested more than 64 deep`,
		a + "record: [" + strings.Repeat("{}, ", 1001) + "]":                `over 1000 entries`,
		a + "record: $a39\nparams:\n " + strings.NewReplacer("*", "$", "\n", "\n ").Replace(regexp.MustCompile(`&\w+`).ReplaceAllString(aliasBomb(), "")): `once params are filled in`,
		aliasBomb(): `values once aliases are expanded`,
	} {
		_, err := scenarios.Load(write(t, t.TempDir(), "s.yaml", text), scenarios.Options{})
		if _, ok := errors.AsType[*scenarios.InputError](err); !ok || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "s.yaml") {
			t.Errorf("%q\n got %v\nwant %s", text, err, want)
		}
	}
}

func aliasBomb() string {
	text := "a0: &a0 [x, x]\n"
	for i := 1; i < 40; i++ {
		text += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i, i-1)
	}
	return text
}

func TestAllFaultsAreShownAtOnceAndOnce(t *testing.T) {
	text := head + "areas:\n  a: {kind: knobs, wait: 1, cont: 2}\nlinks: {l: {from: a.otu, to: b.in}}\nconditions: {x: {}, y: {}}"
	_, err := scenarios.Load(write(t, t.TempDir(), "s.yaml", text), scenarios.Options{})
	if err == nil || strings.Count(err.Error(), "s.yaml:") != 4 {
		t.Errorf("got %v", err)
	}
}

func TestOverridesApplyInOrder(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "lib/base.yaml", head+"params: {g: 1}\nareas:\n  a: &variant {kind: knobs, count: 1, gain: $g, wait: 1s, on: true, files: [in.csv]}\n  b: *variant\n  c: {<<: *variant, count: 9}\n  gone: *variant\n")
	path := write(t, folder, "s.yaml", `extends: lib/base.yaml
areas: {a: {count: 2, wait: 2s, on: null}, gone: null}
conditions: {plain: {}, other: {areas.a.count: 4, areas.a.wait: 4s, params.g: 7}}
sweep: {areas.a.wait: {from: 500us, to: 0.0008s, step: 0.1ms}, seed: [5, 6]}`)
	s, err := scenarios.Load(path, scenarios.Options{Set: []string{"areas.a.count=3", "areas.c.files=[here.csv]", "protocol.run.repeats=2"}})
	if err != nil {
		t.Fatal(err)
	}
	first, last := s.Variants()[0], s.Variants()[len(s.Variants())-1]
	a, z, b, c := knobsOf(t, first, "a"), knobsOf(t, last, "a"), knobsOf(t, last, "b"), knobsOf(t, last, "c")
	if got := fmt.Sprintln(len(s.Variants()), a.Count, a.Wait, a.Gain, a.On, z.Count, z.Wait, z.Gain, b.Count, b.On, c.Count, last.Point, last.Seed, last.AreaNames(), last.Protocol[0].Repeats); got != "16 3 0.5ms 1 false 4 0.8ms 7 1 true 9 [0.8ms 6] 6 [a b c] 2\n" {
		t.Error(got)
	}
	working, _ := os.Getwd()
	if string(a.Files[0]) != filepath.Join(folder, "lib", "in.csv") || string(c.Files[0]) != filepath.Join(working, "here.csv") {
		t.Errorf("paths %v and %v", a.Files, c.Files)
	}

	again := load(t, string(s.YAML()))
	for i, variant := range again.Variants() {
		if x, y := knobsOf(t, variant, "a"), knobsOf(t, s.Variants()[i], "a"); fmt.Sprint(x.Count, x.Gain, x.Wait, x.Files) != fmt.Sprint(y.Count, y.Gain, y.Wait, y.Files) {
			t.Errorf("variant %d changed on the way through\n%s", i, s.YAML())
		}
	}
}

func TestDefaultsAreFilledInWhereEveryVariantHasThem(t *testing.T) {
	s := load(t, head+"areas: {a: {kind: knobs}, b: {kind: knobs}}\nconditions: {x: {}, y: {areas.b.kind: bare}}")
	if text := string(s.YAML()); strings.Count(text, "mode: slow") != 1 || !strings.Contains(text, "repeats: 1") || !strings.Contains(text, "name: s\n") {
		t.Error(text)
	}
	if again := load(t, string(s.YAML())); !reflect.DeepEqual(again.YAML(), s.YAML()) {
		t.Errorf("%s\nbecame\n%s", s.YAML(), again.YAML())
	}
}

func TestTheStimuliFlagKeepsOnlyDegradations(t *testing.T) {
	path := write(t, t.TempDir(), "s.yaml", head+"areas: {a: {kind: bare}}\nstimuli: {z: {draw: objects}, y: {of: z, views: 2, noise: 0.1}}")
	s, err := scenarios.Load(path, scenarios.Options{Stimuli: []string{"one", "y=two"}})
	if err != nil {
		t.Fatal(err)
	}
	if z, y := s.Variants()[0].Stimuli["z"], s.Variants()[0].Stimuli["y"]; filepath.Base(string(*z.From)+string(*y.From)) != "two" || z.Draw != nil || y.Of != nil || y.Views != nil || y.Noise != 0.1 {
		t.Errorf("%+v\n%+v", z, y)
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(head+"params: {g: 2}\nareas: {a: &x {kind: knobs, gain: $g}, b: {<<: *x}}\nlinks: {l: {from: a.out, to: [b.in]}}\nsweep: {seed: {from: 1, to: 2}}\nconditions: {c: {}}", "areas.a.words=[x]")
	f.Add(head+"areas: {a: {kind: bare}}\nstimuli: {s: {draw: objects, labels: [x]}}", "protocol.0.show=s")
	f.Add("%YAML 1.2\n---\n"+head+"name: 1e3\nareas: {on: {kind: knobs, gain: !!float 2e-2, off: [{from: 1ms, for: 2ms}]}}\ndescription: !!binary /w==", "seed=010")
	f.Add(head+"groups: {g: {version: 1, description: d, params: {p: {default: 1, doc: d}}, areas: {a: {kind: knobs, gain: $p}}}}\nareas: {a: {kind: g, p: 2}}", "conditions={a: {}, b: {areas.a.p: 3}}")
	f.Fuzz(func(t *testing.T, text, set string) {
		folder := t.TempDir()
		s, err := scenarios.Load(write(t, folder, "s.yaml", text), scenarios.Options{Set: []string{set}})
		if _, located := errors.AsType[*scenarios.InputError](err); located {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		again, err := scenarios.Load(write(t, folder, "resolved.yaml", string(s.YAML())), scenarios.Options{})
		if err != nil || !bytes.Equal(again.Identity(), s.Identity()) {
			t.Fatalf("%v, from\n%s", err, s.YAML())
		}
	})
}
