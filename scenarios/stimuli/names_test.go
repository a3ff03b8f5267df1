package stimuli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// folderOf lists a folder with a picture in each subfolder, or skips if the file system cannot hold their names.
func folderOf(t *testing.T, labels ...string) []Stimulus {
	root := t.TempDir()
	for _, label := range labels {
		if err := os.Mkdir(filepath.Join(root, label), 0o777); err != nil {
			t.Skipf("needs a file system that keeps names as they are given: %v", err)
		}
		if err := os.WriteFile(filepath.Join(root, label, "0.pgm"), []byte("P2 1 1 1 0\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	all, err := finder{}.list(root)
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestTwoNamesOnDiskNeverBecomeOneLabel(t *testing.T) {
	for _, pair := range [][]string{{"caf\xe9", "caf\xe8"}, {"caf\u00e9", "cafe\u0301"}, {"caf\xe9", "caf\ufffd"}} {
		if all := folderOf(t, pair...); all[0].Label == all[1].Label || all[0].Name == all[1].Name {
			t.Errorf("%+q became %q", pair, all[0].Label)
		}
	}
	if _, err := CheckLabels(folderOf(t, "caf\xe9"), folderOf(t, "caf\xe8")); err == nil || !strings.Contains(err.Error(), `"caf\xe9" and "caf\xe8"`) {
		t.Errorf("in two sets: %v", err)
	}
}

func TestAnAccentWrittenTwoWaysIsOneLabelInTwoSetsAndAWarningInOne(t *testing.T) {
	study, test := folderOf(t, "caf\u00e9"), folderOf(t, "cafe\u0301")
	if warnings, err := CheckLabels(study, test); study[0].Label != test[0].Label || warnings != nil || err != nil {
		t.Errorf("%q and %q: %q, %v", study[0].Label, test[0].Label, warnings, err)
	}
	if warnings, err := CheckLabels(folderOf(t, "caf\u00e9", "cafe\u0301")); len(warnings) != 1 || err != nil {
		t.Errorf("side by side: %q, %v", warnings, err)
	}
}

func TestAListFindsFilesWhoseNamesOnlyLookTheSame(t *testing.T) {
	for onDisk, want := range map[string]string{"cafe\u0301": "", "caf\xe9": "", "cafe\u0301 caf\xe9": "look alike", "cafe": "no picture"} {
		list := filepath.Join(filepath.Dir(filepath.Dir(folderOf(t, strings.Fields(onDisk)...)[0].source.id)), "list.csv")
		if err := os.WriteFile(list, []byte("path,label\ncaf\u00e9/0.pgm,cup\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		all, err := finder{}.list(list)
		if err == nil {
			err = new(Library).Load(all, nil, 1)
		}
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%+q: %v", onDisk, err)
		}
	}
}
