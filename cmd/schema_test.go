package cmd

import (
	"bytes"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"github.com/ventral-sim/ventral/scenarios"
)

// validator compiles the schema, which also checks it against its draft.
func validator(t *testing.T) func(text string) error {
	text, err := scenarios.Schema()
	if err != nil {
		t.Fatal(err)
	}
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource(schemaFile, document); err != nil {
		t.Fatal(err)
	}
	schema := compiler.MustCompile(schemaFile)
	return func(text string) error {
		var value any
		if err := yaml.Unmarshal([]byte(text), &value); err != nil {
			t.Fatal(err)
		}
		return schema.Validate(value)
	}
}

func isGroup(text string) bool { return strings.Contains(text, "\noutputs:") }

func TestTheSchemaAcceptsEveryScenarioAsWrittenAndAsKeptInResults(t *testing.T) {
	validate, texts := validator(t), map[string]string{}
	for _, pattern := range []string{"../scenarios/bundled/*.yaml", "templates/starter.yaml", "testdata/format-1/*.yaml", "testdata/format-1/*/scenario.yaml"} {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Errorf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			if text := readFile(t, path); !isGroup(text) {
				texts[path] = text
			}
		}
	}
	for _, name := range scenarios.Bundled() {
		s, err := scenarios.Load(name, scenarios.Options{})
		if err != nil {
			t.Fatal(err)
		}
		texts["the results of "+name] = string(s.YAML())
	}
	for _, page := range docs(t) {
		for _, block := range fenced.FindAllStringSubmatch(readFile(t, page), -1) {
			if name := namedFile.FindString(block[2]); name != "" && !isGroup(block[2]) {
				texts[page+name] = block[2]
			}
		}
	}
	for name, text := range texts {
		unmerged := strings.ReplaceAll(text, "<<:", `"<<":`) // As yaml-language-server sees its keys.
		if err := errors.Join(validate(text), validate(unmerged)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestTheSchemaTellsEachMistakeFromItsMend(t *testing.T) {
	validate := validator(t)
	for _, c := range []struct{ text, right, wrong string }{
		{"%: 1", "seed", "sead"},
		{"areas: {a: {kind: %}}", "retina", "retna"},
		{"areas: {a: {kind: %}}", "my/group.yaml", "my/group"},
		{"areas: {a: {kind: retina, %: 9}}", "size", "wave"},
		{"areas: {a: {kind: retina, size: %}}", "$size", "big"},
		{"areas: {a: {kind: retina, size: %}}", "null", "0"},
		{"areas: {a: {kind: retina, size: %}}", "2", "2.5"},
		{"areas: {a: {kind: retina, off: {%: 1ms}}}", "until", "till"},
		{"areas: {a: {kind: v2.stdp, %: 4}}", "maps", "mpas"},
		{"areas: {a: {kind: v4.features, rule: %}}", "disputed", "dispute"},
		{"links: {a: {to: a.b, enabled: %}}", "no", "never"},
		{"links: {a: {synapses: {stdp: {%: 1mV}}}}", "max", "maxx"},
		{"stimuli: {a: {draw: %}}", "objects", "object"},
		{"protocol: [{name: a, %: 2}]", "repeats", "repeat"},
		{"record: [a.b, {signal: a.c, %: 1}]", "first", "frist"},
		{"{groups: {g: {%: {}}}, areas: {a: {kind: g}}}", "inputs", "input"},
	} {
		if err := validate(strings.Replace(c.text, "%", c.right, 1)); err != nil {
			t.Errorf("%s with %s: %v", c.text, c.right, err)
		}
		if validate(strings.Replace(c.text, "%", c.wrong, 1)) == nil {
			t.Errorf("%s with %s is accepted", c.text, c.wrong)
		}
	}
}
