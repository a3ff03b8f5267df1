package tree

import (
	"bytes"
	"regexp"
	"strings"

	"gopkg.in/yaml.v3"
)

// YAML writes the tree as a document that Parse reads back to the same texts, and that PyYAML and R read to the
// values that Ventral does.
func (n *Node) YAML() []byte { return encode(n.toYAML(false, portableScalar)) }

// Canonical is YAML that depends only on the scalars' texts. Results folders hold hashes of it, so it never changes.
func (n *Node) Canonical() []byte { return encode(n.toYAML(false, canonicalScalar)) }

// String is a scalar's text, or anything else as YAML on one line.
func (n *Node) String() string {
	if n.Kind == Scalar {
		return n.Text
	}
	return strings.TrimSpace(string(encode(n.toYAML(true, canonicalScalar))))
}

func encode(y *yaml.Node) []byte {
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	if err := encoder.Encode(y); err != nil {
		panic(err) // Only a malformed node or a failed write can cause it, and neither is possible here.
	}
	return text.Bytes()
}

func (n *Node) toYAML(flow bool, scalar func(*Node) *yaml.Node) *yaml.Node {
	y := new(yaml.Node)
	switch n.Kind {
	case Null:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: "null"}
	case Scalar:
		return scalar(n)
	case List:
		y.Kind, flow = yaml.SequenceNode, flow || len(n.Items) > 0 && n.Items[0].Kind != Map
	case Map:
		y.Kind = yaml.MappingNode
	}
	if flow {
		y.Style = yaml.FlowStyle
	}
	for _, item := range n.Items {
		y.Content = append(y.Content, item.toYAML(flow, scalar))
	}
	for _, e := range n.Entries {
		y.Content = append(y.Content, scalar(&Node{Text: e.Key, IsText: true}), e.Value.toYAML(flow, scalar))
	}
	return y
}

// canonicalScalar quotes what would read back as null or a merge, and digits whose leading zero other readers would drop.
func canonicalScalar(n *Node) *yaml.Node {
	text := n.Text
	y := &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	digits := len(text) > 1 && text[0] == '0' && strings.Trim(text, "0123456789") == ""
	if y.ShortTag() == "!!null" || text == "<<" || digits || strings.ContainsAny(text, "\n\r\u0085\u2028\u2029") {
		y.Style = yaml.DoubleQuotedStyle
	}
	return y
}

var (
	// plainValue matches what every reader takes for the same number or truth value. R's integers have 32 bits, and a
	// float would round the longest.
	plainValue = regexp.MustCompile(`^(-?(0|[1-9]\d{0,8}|[1-9]\d{15,})|-?(0|[1-9]\d*)\.\d+([eE][-+]\d+)?|` +
		`true|True|false|False|[Yy]es|[Nn]o|[Oo]n|[Oo]ff|TRUE|FALSE|YES|NO|ON|OFF)$`)
	decimal = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	// notText matches what some reader takes for a truth value, a missing value, a date, or a number in some base.
	notText = regexp.MustCompile(`(?i)^(y|n|yes|no|on|off|true|false|=|[-+]?\.(inf|nan|na\b.*)|\d{4}-\d\d?-\d\d?.*|` +
		`[-+]?(0[xob][\da-f_,]*|[\d.][\d_,.:]*(e[-+]?\d+)?))$`)
)

// portableScalar never changes a text, since a swept value's text is in the results. It tags or quotes it.
func portableScalar(n *Node) *yaml.Node {
	y := canonicalScalar(n)
	switch {
	case !n.IsText && plainValue.MatchString(n.Text):
	case !n.IsText && decimal.MatchString(n.Text):
		y.Tag, y.Style = "!!float", yaml.TaggedStyle
	case notText.MatchString(n.Text):
		y.Style = yaml.DoubleQuotedStyle
	}
	return y
}

// MayBeMisread reports whether a scalar that is text would need quotes.
func (n *Node) MayBeMisread() bool { return !n.IsText && notText.MatchString(n.Text) }
