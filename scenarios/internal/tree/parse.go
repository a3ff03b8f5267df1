package tree

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// Limits on a document, far above real use.
const (
	MostBytes = 512 << 10
	MostDepth = 64
	// mostEntries bounds a map, or a list of maps, whose entries are found by name.
	mostEntries = 1000
	MostValues  = 100_000 // With aliases expanded.
)

// Parse reads one YAML document, with its aliases and merge keys expanded. It returns nil if it cannot go on.
func Parse(text []byte, source Source, problems *Problems) *Node {
	start := Place{Source: source}
	if len(text) > MostBytes {
		problems.Add(start, "the file is over %d KB; keep bulk data in files of their own", MostBytes>>10)
		return nil
	}
	decoder := yaml.NewDecoder(bytes.NewReader(newerVersion.ReplaceAll(text, []byte("${1}1"))))
	var document, second yaml.Node
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		problems.Add(start, "there is nothing here but space and comments; write a value")
		return nil
	} else if err != nil {
		explainSyntax(err, text, start, problems)
		return nil
	}
	if err := decoder.Decode(&second); err == nil && second.Content[0].Value+second.Content[0].Tag != "!!null" {
		problems.Add(Place{source, second.Line, 1}, "a second document begins here; keep one scenario in a file")
	} else if err != nil && !errors.Is(err, io.EOF) {
		explainSyntax(err, text, start, problems)
	}
	c := converter{source: source, text: string(text), problems: problems, open: map[*yaml.Node]bool{}}
	root := c.convert(document.Content[0])
	if !c.stopped {
		return root
	}
	return nil
}

// newerVersion matches a directive that the library refuses. Scalars keep their text, so the versions read alike.
var newerVersion = regexp.MustCompile(`\A(\x{feff}?(?:\s*#.*\n)*\s*%YAML[ \t]+1\.)2\b`)

var syntaxError = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)`)

func explainSyntax(err error, text []byte, at Place, problems *Problems) {
	message := err.Error()
	if parts := syntaxError.FindStringSubmatch(message); parts != nil {
		at.Line, _ = strconv.Atoi(parts[1]) // No line reads as 0.
		message = parts[2]
	}
	for i, line := range strings.Split(string(text), "\n") {
		indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
		switch {
		case strings.Contains(message, "UTF-8") && !utf8.ValidString(line):
			problems.Add(Place{at.Source, i + 1, 0}, "this line is not UTF-8; save the file with the UTF-8 encoding")
			return
		case strings.Contains(message, "incompatible YAML") || strings.Contains(message, "directive"):
			problems.Add(at, "a line that begins with %% is a directive, and only %%YAML 1.1 and 1.2 are known; remove it")
			return
		case strings.Contains(message, "mapping values") && i+1 == at.Line && strings.Contains(line, "equations:"):
			problems.Add(at, "YAML takes the colon before a unit for its own; write equations: | and put the equations on the lines below, indented")
			return
		case strings.HasPrefix(line, "```"):
			problems.Add(Place{at.Source, i + 1, 1}, "this is a Markdown fence, not YAML; remove the line")
			return
		case strings.Contains(line, "\u00a0") && (i+1 == at.Line || i+2 == at.Line):
			problems.Add(Place{at.Source, i + 1, 0}, "this line has a no-break space, as text copied from a page does; type a plain space there")
			return
		case strings.Contains(indent, "\t") && (i+1 == at.Line || i == at.Line):
			problems.Add(Place{at.Source, i + 1, strings.Index(indent, "\t") + 1}, "this line is indented with a tab; YAML needs spaces")
			return
		}
	}
	problems.Add(at, "not valid YAML (%s); check the indentation, brackets and quotes here", message)
}

// converter guards against what the library checks only when it decodes into Go values: duplicate keys, alias
// cycles and alias blow-up.
type converter struct {
	source   Source
	text     string
	problems *Problems
	open     map[*yaml.Node]bool
	values   int
	stopped  bool
}

func (c *converter) place(y *yaml.Node) Place { return Place{c.source, y.Line, y.Column} }

func (c *converter) convert(y *yaml.Node) *Node {
	n := &Node{At: c.place(y)}
	if y.Kind == yaml.AliasNode {
		y = y.Alias
	}
	c.values++
	if c.refuses(y, n.At) {
		return n
	}
	c.open[y] = true
	defer delete(c.open, y)
	c.checkTag(y)
	switch {
	case y.Kind == yaml.MappingNode:
		n.Kind = Map
		n.Entries = c.entries(y.Content)
	case y.Kind == yaml.SequenceNode:
		n.Kind = List
		for _, item := range y.Content {
			n.Items = append(n.Items, c.convert(item))
		}
	case y.Tag != "!!null":
		n.Kind = Scalar
		n.Text = c.textOf(y)
		n.written = c.whereWritten(y)
		n.IsText = y.Style != 0 && y.ShortTag() == "!!str"
	case y.Value == "":
		c.problems.Add(n.At, "the value is empty; write one, {} for an empty map, or null to remove the key")
	}
	return n
}

func (c *converter) whereWritten(y *yaml.Node) *written {
	switch {
	case y.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		return &written{&c.text, y.Line + 1, 1}
	case y.Anchor != "":
		return &written{&c.text, y.Line, y.Column + len("&") + utf8.RuneCountInString(y.Anchor)}
	}
	return &written{&c.text, y.Line, y.Column}
}

var knownTags = map[yaml.Kind][]string{
	yaml.ScalarNode:   {"!!str", "!!int", "!!float", "!!bool", "!!null", "!!binary", "!!merge", "!!timestamp"},
	yaml.SequenceNode: {"!!seq"},
	yaml.MappingNode:  {"!!map"},
}

func (c *converter) checkTag(y *yaml.Node) {
	if y.Style&yaml.TaggedStyle != 0 && !slices.Contains(knownTags[y.Kind], y.ShortTag()) {
		c.problems.Add(c.place(y), "the tag %.60s means nothing here; write the value itself, or use extends to take in another file", y.Tag)
	}
}

// textOf decodes !!binary, which is how a path that is not UTF-8 is written.
func (c *converter) textOf(y *yaml.Node) string {
	text := y.Value
	if y.Tag == "!!binary" && y.Decode(&text) != nil {
		c.problems.Add(c.place(y), "this !!binary value is not base64; write the text itself")
	}
	return text
}

func (c *converter) refuses(y *yaml.Node, at Place) bool {
	switch {
	case c.stopped:
	case c.open[y]:
		c.problems.Add(at, "the alias *%s is inside what it stands for; write the value out", y.Anchor)
	case len(c.open) >= MostDepth:
		c.problems.Add(at, "values are nested more than %d deep; flatten them", MostDepth)
	case y.Kind == yaml.MappingNode && len(y.Content) > 2*mostEntries,
		len(y.Content) > mostEntries && y.Kind == yaml.SequenceNode && slices.ContainsFunc(y.Content, mayBeMap):
		c.problems.Add(at, "there are over %d entries here; use fewer", mostEntries)
	case c.values > MostValues:
		c.problems.Add(at, "there are over %d values once aliases are expanded; use fewer", MostValues)
	default:
		return false
	}
	c.stopped = true
	return true
}

func mayBeMap(y *yaml.Node) bool { return y.Kind == yaml.MappingNode || y.Kind == yaml.AliasNode }

func (c *converter) entries(content []*yaml.Node) []Entry {
	var own, merged []Entry
	lines := map[string]int{}
	for i := 0; i < len(content); i += 2 {
		key, value := content[i], c.convert(content[i+1])
		c.checkTag(key)
		name := c.textOf(key)
		switch first, repeated := lines[name]; {
		case key.Kind != yaml.ScalarNode:
			c.problems.Add(c.place(key), "a key must be a plain word")
		case key.Tag == "!!merge":
			merged = append(merged, c.mergedEntries(value)...)
		case repeated:
			c.problems.Add(c.place(key), "the key %q is already on line %d; keep one of them", name, first)
		default:
			lines[name] = key.Line
			own = append(own, Entry{name, c.place(key), value})
		}
	}
	var inherited []Entry
	for _, e := range merged {
		if _, overridden := lines[e.Key]; !overridden {
			lines[e.Key] = e.At.Line
			inherited = append(inherited, e)
		}
	}
	return append(inherited, own...)
}

func (c *converter) mergedEntries(value *Node) []Entry {
	if value.Kind != Map && value.Kind != List && !c.stopped {
		c.problems.Add(value.At, "<< merges maps; write an alias of one, such as *cell")
	}
	entries := value.Entries
	for _, item := range value.Items {
		entries = append(entries, c.mergedEntries(item)...)
	}
	return entries
}
