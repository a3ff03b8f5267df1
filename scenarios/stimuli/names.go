package stimuli

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// composed is a name as results have it. It composes accents, which macOS stores apart from their letters.
func composed(written string) string { return norm.NFC.String(strings.ToValidUTF8(written, "\ufffd")) }

// escaped spells out each byte or character that composed would change, and all else that is not ASCII.
func escaped(written string) string {
	if composed(written) == written {
		return written
	}
	quoted := strconv.QuoteToASCII(written)
	return quoted[1 : len(quoted)-1]
}

// keepApart gives different names on disk different texts: the composed one where that is enough, and otherwise
// the escaped one.
func keepApart(written []string) []string {
	first := map[string]string{}
	shared := map[string]bool{}
	for _, name := range written {
		text := composed(name)
		if other, seen := first[text]; !seen {
			first[text] = name
		} else if other != name {
			shared[text] = true
		}
	}
	texts := make([]string, len(written))
	for i, name := range written {
		texts[i] = composed(name)
		if shared[texts[i]] {
			texts[i] = escaped(name)
		}
	}
	return texts
}

// nameApart names the stimuli of one source. Labels that a list gives are text, so there the two ways to write an
// accent are one label.
func nameApart(all []Stimulus, labelsAreOnDisk bool) {
	names, labels := make([]string, len(all)), make([]string, len(all))
	for i, s := range all {
		names[i], labels[i] = s.Name, s.Label
		if !labelsAreOnDisk {
			labels[i] = composed(s.Label)
		}
	}
	names = keepApart(names)
	labels = keepApart(labels)
	for i := range all {
		all[i].source.writtenLabel = all[i].Label
		all[i].Name, all[i].Label = names[i], labels[i]
	}
}

// looseLabels labels each picture by its name, without the extension unless only that tells it from another.
func looseLabels(names []string) []string {
	count := map[string]int{}
	for _, name := range names {
		count[stem(name)]++
	}
	labels := make([]string, len(names))
	for i, name := range names {
		labels[i] = stem(name)
		if count[labels[i]] > 1 {
			labels[i] = filepath.Base(name)
		}
	}
	return labels
}

// plainForm is equal for labels that a reader would take for one.
func plainForm(label string) string {
	visible := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, label)
	return strings.Join(strings.Fields(cases.Fold().String(norm.NFKC.String(visible))), " ")
}

// CheckLabels looks at all the sets that one experiment shows. It warns of labels that differ only in how they are
// written. It refuses names in a legacy encoding that became one label in different sets.
func CheckLabels(sets ...[]Stimulus) (warnings []string, err error) {
	writtenAs := map[string]string{} // By label.
	labelOf := map[string]string{}   // By plain form.
	for _, set := range sets {
		for _, s := range set {
			written := s.source.writtenLabel
			if written == "" {
				written = s.Label
			}
			if other, seen := writtenAs[s.Label]; seen && other != written && (!utf8.ValidString(other) || !utf8.ValidString(written)) {
				return nil, fmt.Errorf("the names %+q and %+q are not UTF-8, and would become one label; rename them", other, written)
			} else if seen {
				continue
			}
			writtenAs[s.Label] = written
			plain := plainForm(written)
			if other, seen := labelOf[plain]; !seen {
				labelOf[plain] = s.Label
			} else if utf8.ValidString(written) {
				warnings = append(warnings, fmt.Sprintf("the labels %+q and %+q differ only in case, spaces or the form of their letters, "+
					"so an answer of one is wrong for the other; if they are one object, write them alike", other, s.Label))
			}
		}
	}
	return warnings, nil
}
