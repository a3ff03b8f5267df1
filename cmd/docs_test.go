package cmd

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/ventral-sim/ventral/areas/param"
	"github.com/ventral-sim/ventral/scenarios"
)

func docs(t *testing.T) []string {
	pages, err := filepath.Glob("../docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	nested, _ := filepath.Glob("../docs/*/*.md")
	return append(append(pages, nested...), "../README.md")
}

var (
	fenced    = regexp.MustCompile("(?ms)^```(sh|yaml|text|csv \\S+)\n(.*?)^```")
	namedFile = regexp.MustCompile(`^# (\S+\.yaml)\n`)
	command   = regexp.MustCompile(`^(?:go run \./cmd/)?ventral `)
)

// scriptOf turns a page into a test script. A yaml block that begins "# NAME.yaml" is a file, and so is a block
// "csv NAME". Each ventral command of an sh block is run, and every line of a text block right after it must be in its
// output (on amd64, where the figures come from). Only one sort of command is wanted: those that read $VENTRAL_DATA,
// or the others.
func scriptOf(page string, photographs bool) string {
	var commands, files strings.Builder
	ran := false
	for _, block := range fenced.FindAllStringSubmatch(page, -1) {
		if name := namedFile.FindStringSubmatch(block[2]); block[1] == "yaml" && name != nil {
			fmt.Fprintf(&files, "-- %s --\n%s", name[1], block[2])
		}
		if name, isList := strings.CutPrefix(block[1], "csv "); isList {
			fmt.Fprintf(&files, "-- %s --\n%s", name, block[2])
		}
		for line := range strings.Lines(strings.ReplaceAll(block[2], "\\\n", "")) {
			line = strings.TrimSpace(line)
			if block[1] == "sh" {
				ran = command.MatchString(line) && strings.Contains(line, "$VENTRAL_DATA") == photographs
				if ran {
					fmt.Fprintf(&commands, "exec ventral %s\n", command.ReplaceAllString(line, ""))
				}
			} else if block[1] == "text" && ran && line != "" && line != "…" {
				fmt.Fprintf(&commands, "[amd64] stdout '%s'\n", strings.ReplaceAll(anyhowWrapped(line), "'", "''"))
			}
		}
		ran = ran && block[1] == "sh"
	}
	if commands.Len() == 0 {
		return ""
	}
	return commands.String() + files.String()
}

// anyhowWrapped is a pattern for a line's words, since a page may show them at another width than the test's.
func anyhowWrapped(line string) string {
	return strings.Join(strings.Fields(regexp.QuoteMeta(line)), `\s+`)
}

// runDocs runs the commands that read $VENTRAL_DATA if data is given, and otherwise the others.
func runDocs(t *testing.T, pages []string, data string) {
	params := scriptParams(t, t.TempDir())
	for _, page := range pages {
		if script := scriptOf(readFile(t, page), data != ""); script != "" {
			if err := os.WriteFile(filepath.Join(params.Dir, filepath.Base(page)+".txtar"), []byte(script), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
	pictures, err := filepath.Abs("testdata/pictures")
	if err != nil {
		t.Fatal(err)
	}
	params.Setup = func(env *testscript.Env) error {
		env.Setenv("VENTRAL_DATA", data)
		return os.CopyFS(filepath.Join(env.WorkDir, "my-pictures"), os.DirFS(pictures))
	}
	testscript.Run(t, params)
}

func TestTheReadmesCommandsRun(t *testing.T) { runDocs(t, []string{"../README.md"}, "") }

func TestDocsShowEveryBundledScenarioAndLinkToPagesThatExist(t *testing.T) {
	all := ""
	for _, page := range docs(t) {
		text := readFile(t, page)
		all += scriptOf(text, false) + scriptOf(text, true)
		for _, link := range regexp.MustCompile(`\]\(([^)#:]*)(#[^)]+)?\)`).FindAllStringSubmatch(fenced.ReplaceAllString(text, ""), -1) {
			target := filepath.Join(filepath.Dir(page), cmp.Or(link[1], filepath.Base(page)))
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if link[2] != "" && !slices.Contains(anchors(readFile(t, target)), link[2]) {
				t.Errorf("%s: %s has no heading for %s", page, target, link[2])
			}
		}
	}
	for _, name := range scenarios.Bundled() {
		if !regexp.MustCompile(`ventral (run|compare) ` + name + `\s`).MatchString(all) {
			t.Errorf("no page runs %s", name)
		}
	}
}

// anchors are the names by which links reach a page's headings.
func anchors(page string) (all []string) {
	dropped := regexp.MustCompile(`[^\pL\pN_ -]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(page, -1) {
		all = append(all, "#"+strings.ReplaceAll(dropped.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return all
}

// generated matches a part of a page that comes from the declarations: the scenario's keys, or one kind of area.
var generated = regexp.MustCompile(`(?s)(<!-- generated: (\S+) -->\n).*?(<!-- end -->)`)

func TestDocsReferenceIsCurrent(t *testing.T) {
	covered, synapses := map[string]bool{}, map[string]string{}
	for _, page := range docs(t) {
		text := readFile(t, page)
		want := generated.ReplaceAllStringFunc(text, func(part string) string {
			parts := generated.FindStringSubmatch(part)
			covered[parts[2]] = true
			if parts[2] == "keys" {
				return parts[1] + keyTables("Top level", scenarios.Keys(), map[reflect.Type]bool{}) + parts[3]
			}
			if parts[2] == "group-keys" {
				return parts[1] + keyTables("A group's file", scenarios.GroupKeys(), map[reflect.Type]bool{}) + parts[3]
			}
			return parts[1] + kindTable(t, parts[2], synapses) + parts[3]
		})
		if *update {
			if err := os.WriteFile(page, []byte(want), 0o666); err != nil {
				t.Fatal(err)
			}
		} else if text != want {
			t.Errorf("%s is out of date; run go test ./cmd -run DocsReference -update", page)
		}
	}
	for _, name := range append(scenarios.Kinds(), "keys", "group-keys") {
		if !covered[name] {
			t.Errorf("no page has <!-- generated: %s -->", name)
		}
	}
}

// kindTable gives the keys of synapses a table of their own, and only for the first kind that has those. The map has
// that kind for each such table.
func kindTable(t *testing.T, kind string, firstWith map[string]string) string {
	doc, members, err := describeKind(kind)
	if err != nil {
		t.Fatal(err)
	}
	text, synapses := fmt.Sprintf("## `%s`\n\n%s\n\n| | Name | Form | Meaning |\n|---|---|---|---|\n", kind, doc), ""
	for _, m := range members {
		if m.role == "synapses" {
			synapses += fmt.Sprintf("| `%s` | %s | %s |\n", m.name, m.form, m.doc)
		} else {
			text += fmt.Sprintf("| %s | `%s` | %s | %s |\n", m.role, m.name, m.form, m.doc)
		}
	}
	switch first := firstWith[synapses]; {
	case synapses == "":
		return text + "\n"
	case first != "":
		return fmt.Sprintf("%s\nA link into it takes the same [synapses as one into `%s`](#synapses-into-%s).\n\n", text, first, strings.ReplaceAll(first, ".", ""))
	}
	firstWith[synapses] = kind
	return fmt.Sprintf("%s\n### Synapses into `%s`\n\n| Key | Form | Meaning |\n|---|---|---|\n%s\n", text, kind, synapses)
}

// keyTables has a table for the fields, and one for each struct among them that has none yet.
func keyTables(title string, fields []param.Field, done map[reflect.Type]bool) string {
	text, nested := fmt.Sprintf("## %s\n\n| Key | Form | Meaning |\n|---|---|---|\n", title), ""
	for _, f := range fields {
		text += fmt.Sprintf("| `%s` | %s | %s |\n", f.Key, formWithDefault(f), f.Doc)
		inner := f.Type
		for inner.Kind() == reflect.Pointer || inner.Kind() == reflect.Slice || inner.Kind() == reflect.Map {
			inner = inner.Elem()
		}
		if inner.Kind() == reflect.Struct && len(param.Fields(inner)) > 0 && !done[inner] && !strings.HasPrefix(inner.Name(), "Spread") {
			done[inner] = true
			nested += keyTables("Under `"+f.Key+"`", param.Fields(inner), done)
		}
	}
	return text + "\n" + nested
}
