package language

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ventral-sim/ventral/areas"
	"github.com/ventral-sim/ventral/engine"
)

// Two stand-ins for one kind, before and after it gained a key.
type (
	earlierKind struct {
		areas.Base
		Size int `key:"size" default:"3"`
	}
	laterKind struct {
		areas.Base
		Glare float64     `key:"glare" default:"0.5"`
		Size  int         `key:"size" default:"3"`
		Wait  engine.Time `key:"wait" default:"1s"`
	}
)

func init() {
	areas.Register[earlierKind]("kind-a", "")
	areas.Register[laterKind]("kind-b", "")
}

func identityOf(t *testing.T, text string) (identity string, resolved []byte) {
	t.Helper()
	doc, err := Read(Source{Name: "s", Text: []byte(text)}, Options{}, Unchecked())
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(doc.Identity.Canonical()), "kind-b", "kind-a"), doc.Resolved.YAML()
}

func TestAKeyThatIsAddedLeavesTheHashAloneAtItsDefault(t *testing.T) {
	for _, kind := range []string{"kind-a", "kind-b"} {
		hashedDefaults()[kind] = []string{"size"}
	}

	released, _ := identityOf(t, "version: 1\nareas: {a: {kind: kind-a}}")
	if !strings.Contains(released, "size: 3") {
		t.Errorf("a released default has left the hash:\n%s", released)
	}
	for keys, same := range map[string]bool{"": true, ", glare: 0.5": true, ", glare: 5e-1, wait: 1000ms": true, ", glare: 0.6": false} {
		identity, resolved := identityOf(t, "version: 1\nareas: {a: {kind: kind-b"+keys+"}}")
		again, _ := identityOf(t, string(resolved))
		if (identity == released) != same || again != identity || !strings.Contains(string(resolved), "glare") {
			t.Errorf("with %q:\n%s\nand from its results folder:\n%s", keys, identity, again)
		}
	}
	// A condition that goes back to the default makes another experiment than one that does not.
	const changed = "version: 1\nareas: {a: {kind: kind-b, glare: 1}}\nconditions: {c: {%s}}"
	back, _ := identityOf(t, fmt.Sprintf(changed, "areas.a.glare: 0.5"))
	if stays, _ := identityOf(t, fmt.Sprintf(changed, "")); back == stays {
		t.Error("the two have one hash")
	}
}

func TestASetWithoutDegradationsIsNeutralWhateverKeysThereAre(t *testing.T) {
	doc, err := Read(Source{Text: []byte("version: 1\nstimuli: {plain: {draw: objects}, spoilt: {of: plain, contrast: 0}}")}, Options{},
		Unchecked())
	if err != nil || !doc.Variants[0].Stimuli["plain"].Neutral() || doc.Variants[0].Stimuli["spoilt"].Neutral() {
		t.Error(err)
	}
}
