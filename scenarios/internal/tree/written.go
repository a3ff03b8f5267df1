package tree

import (
	"strings"
	"unicode/utf8"
)

// written says where a scalar's text begins in its file.
type written struct {
	file         *string
	line, column int
}

// PlaceOf finds a byte of a scalar's text, counted from 1, in its file. Whatever the scalar's style, the file has the
// same characters in the same order, with more spaces, quotes and escapes between. For 0 it is the node's own place.
func (n *Node) PlaceOf(offset int) Place {
	if n.written == nil || offset < 1 || strings.TrimSpace(n.Text) == "" {
		return n.At
	}
	before := min(offset-1, len(n.Text))
	_, size := utf8.DecodeRuneInString(n.Text[before:])
	wanted := []rune(strings.Join(strings.Fields(n.Text[:before+size]), ""))
	at := Place{Source: n.At.Source, Line: 1, Column: 1}
	for _, r := range *n.written.file {
		begun := at.Line > n.written.line || at.Line == n.written.line && at.Column >= n.written.column
		if begun && len(wanted) > 0 && r == wanted[0] {
			wanted = wanted[1:]
		}
		if len(wanted) == 0 {
			return at
		}
		at.Column++
		if r == '\n' {
			at.Line, at.Column = at.Line+1, 1
		}
	}
	return n.At
}
