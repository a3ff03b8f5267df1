package scenarios_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/scenarios"
)

func loadText(t *testing.T, text string) (*scenarios.Scenario, error) {
	path := filepath.Join(t.TempDir(), "groups.yaml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return scenarios.Load(path, scenarios.Options{})
}

// nest is a scenario of groups to a depth, each with that many uses of the next.
func nest(depth, uses int) string {
	text := "version: 1\nprotocol: [{name: p, duration: 1ms}]\nareas: {a: {kind: g1}}\ngroups:\n"
	for level := 1; level <= depth; level++ {
		kind, parts := fmt.Sprint("g", level+1), ""
		if level == depth {
			kind = "knobs"
		}
		for i := range uses {
			parts += fmt.Sprintf("a%d: {kind: %s}, ", i, kind)
		}
		text += fmt.Sprintf("  g%d: {version: 1, description: d, areas: {%s}}\n", level, parts)
	}
	return text
}

func TestGroupsNestToTheirLimitsAndNoFurther(t *testing.T) {
	if s, err := loadText(t, nest(8, 2)); err != nil || len(s.Variants()[0].Areas) != 256 {
		t.Errorf("eight deep: %v", err)
	}
	for text, want := range map[string]string{nest(9, 1): "nested more than 8 deep", nest(8, 30): "over 2000 areas and links"} {
		if _, err := loadText(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAGroupsArgumentsAreFilledInOnce(t *testing.T) {
	s, err := loadText(t, `version: 1
params: {n: 7}
groups:
  g:
    version: 1
    description: d
    params: {n: {default: 1, doc: d}, word: {default: a, doc: d}, count: {default: 2, doc: d}}
    areas: {k: {kind: knobs, words: [$word, $n, $count]}}
areas: {a: {kind: g, word: $$n, count: $n}}
protocol: [{name: p, duration: 1ms}]
`)
	if err != nil {
		t.Fatal(err)
	}
	network, err := s.Variants()[0].Wire()
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(network.Area("a/k").(*knobs).Words, " "); got != "$n 1 7" {
		t.Errorf("got %q", got)
	}
}

// Any value of a group or of its use may have the wrong shape. That is bad input or harmless, and never a panic.
func TestMisshapenGroupsAreBadInput(t *testing.T) {
	const text = `version: 1
groups: <{g: <{version: <1>, description: <d>, answer: <k>, params: <{n: <{default: <1>, doc: d}>}>,
  inputs: <{i: <{to: <[<k.in>]>, doc: d}>}>, outputs: <{o: <{from: <k.out>, doc: d}>}>,
  areas: <{k: <{kind: <knobs>, count: <$n>, off: <{from: 1ms}>}>}>, links: <{l: <{from: <k.out>, to: <k.in>, delay: 1ms}>}>}>}>
areas: <{a: <{kind: <g>, n: <2>, off: <{from: 2ms}>}>}>
links: <{l: <{from: <a.o>, to: <a.i>, delay: 1ms}>}>
record: <[<{signal: <a.o>}>]>
protocol: [{name: p, duration: 1ms}]
`
	plain := strings.NewReplacer("<", "", ">", "").Replace
	if _, err := loadText(t, plain(text)); err != nil {
		t.Fatal(err)
	}
	var open []int
	for i, r := range text {
		switch r {
		case '<':
			open = append(open, i)
		case '>':
			from := open[len(open)-1]
			open = open[:len(open)-1]
			for _, other := range []string{"null", "x", `""`, "[]", "[x, null]", "{}", "{x: null}", "[{name: kind}, {name: to}, {name: from}]", "$x"} {
				_, err := loadText(t, plain(text[:from]+other+text[i:]))
				if _, bad := errors.AsType[*scenarios.InputError](err); err != nil && !bad {
					t.Errorf("%s for %s: %v", other, text[from:i], err)
				}
			}
		}
	}
}
