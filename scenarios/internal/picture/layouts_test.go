//go:build long

package picture_test

import (
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// layout is an entry of the list that testdata/layouts.py writes.
type layout struct {
	File, Refusal string
	Width         int
	Greys         []float64
	Tolerance     float64
}

func writeLayouts(t *testing.T, folder string) (layouts []layout) {
	const python = "/usr/bin/python3"
	if exec.Command("sh", "-c", python+" -c 'import PIL, tifffile' && which tiffcp cjpeg cwebp pamdepth").Run() != nil {
		t.Skip("needs Pillow, tifffile, and the programs of libtiff, libjpeg, libwebp and Netpbm")
	}
	if said, err := exec.Command(python, "testdata/layouts.py", folder).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	if err := json.Unmarshal(read(t, filepath.Join(folder, "cases.json")), &layouts); err != nil || len(layouts) < 700 {
		t.Fatalf("%d layouts, %v", len(layouts), err)
	}
	return layouts
}

func TestLongEveryLayoutIsReadAsPillowReadsItOrRefusedByCause(t *testing.T) {
	folder := t.TempDir()
	for _, l := range writeLayouts(t, folder) {
		p, err := decode(read(t, filepath.Join(folder, l.File)))
		switch {
		case l.Refusal != "":
			if err == nil || !strings.Contains(err.Error(), l.Refusal) {
				t.Errorf("%s gave %v, want a refusal with %q", l.File, err, l.Refusal)
			}
		case err != nil || p.Width != l.Width || len(p.Pixels) != len(l.Greys):
			t.Errorf("%s is %d×%d, %v", l.File, p.Width, p.Height, err)
		default:
			worst := 0.0
			for i, want := range l.Greys {
				worst = max(worst, math.Abs(255*float64(p.Pixels[i])-want))
			}
			if worst > l.Tolerance {
				t.Errorf("%s is off by up to %.1f levels, and %g are allowed", l.File, worst, l.Tolerance)
			}
		}
	}
}
