package tree

import (
	"bytes"
	"strings"

	"gopkg.in/yaml.v3"
)

// YAML writes the tree as a document that Parse reads back to the same values.
func (n *Node) YAML() []byte { return encode(n.toYAML(false)) }

// String is a scalar's text, or anything else as YAML on one line.
func (n *Node) String() string {
	if n.Kind == Scalar {
		return n.Text
	}
	return strings.TrimSpace(string(encode(n.toYAML(true))))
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

func (n *Node) toYAML(flow bool) *yaml.Node {
	y := new(yaml.Node)
	switch n.Kind {
	case Null:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: "null"}
	case Scalar:
		return scalarYAML(n.Text)
	case List:
		y.Kind, flow = yaml.SequenceNode, flow || len(n.Items) > 0 && n.Items[0].Kind != Map
	case Map:
		y.Kind = yaml.MappingNode
	}
	if flow {
		y.Style = yaml.FlowStyle
	}
	for _, item := range n.Items {
		y.Content = append(y.Content, item.toYAML(flow))
	}
	for _, e := range n.Entries {
		y.Content = append(y.Content, scalarYAML(e.Key), e.Value.toYAML(flow))
	}
	return y
}

// scalarYAML quotes what would read back as null or a merge, and digits whose leading zero other readers would drop.
func scalarYAML(text string) *yaml.Node {
	y := &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	digits := len(text) > 1 && text[0] == '0' && strings.Trim(text, "0123456789") == ""
	if y.ShortTag() == "!!null" || text == "<<" || digits || strings.ContainsAny(text, "\n\r\u0085\u2028\u2029") {
		y.Style = yaml.DoubleQuotedStyle
	}
	return y
}
