// Package equations reads models in the notation of Brian2 (Stimberg, Brette and Goodman 2019), checks their names
// and units, and turns them into programs of package vector. No text goes further than this package.
package equations

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ventral-sim/ventral/areas/param"
)

// Limits on what may be written, far above real use.
const (
	mostBytes       = 64 << 10
	mostTerms       = 2000 // In one expression.
	mostDepth       = 50
	mostDefinitions = 200
	// mostOperations bounds one program, once named expressions and the method are written out.
	mostOperations = 100_000
)

type tokenKind int

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	signToken
)

type token struct {
	kind       tokenKind
	text       string
	at         int
	startsLine bool
}

func (t token) String() string {
	if t.kind == endToken {
		return "the end"
	}
	return fmt.Sprintf("%.40q", t.text)
}

// errorAt blames the byte at an offset in the text of a key.
func errorAt(key string, at int, format string, args ...any) error {
	return &param.Error{Key: key, Message: fmt.Sprintf(format, args...), Offset: at + 1}
}

var patterns = map[tokenKind]*regexp.Regexp{
	numberToken: regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`),
	nameToken:   regexp.MustCompile(`^[\pL_][\pL\d_]*`),
	signToken:   regexp.MustCompile(`^(\*\*|//|[-+*/<>=!]=|[-+*/%<>=(),:;])`),
}

// cures are for signs of other notations.
var cures = map[rune]string{
	'^': "write ** for a power", '&': "write and", '|': "write or", '!': "write not", '−': "write - for a minus", '–': "write - for a minus",
	'×': "write * for a product", '·': "write * for a product", '[': "use round brackets", '{': "use round brackets", '\'': "write dv/dt for a derivative",
	'.': "write a function by its name alone, such as exp(x)",
	'$': "a param stands only for a whole value, so give it a name under constants, and use that",
}

func split(text string) ([]token, error) {
	if len(text) > mostBytes {
		return nil, param.Errorf("", "it is over %d KB; shorten it", mostBytes>>10)
	}
	var tokens []token
	startsLine := true
	for at := 0; at < len(text); {
		first, size := utf8.DecodeRuneInString(text[at:])
		switch {
		case first == '#':
			comment, _, _ := strings.Cut(text[at:], "\n")
			size = len(comment)
		case unicode.IsSpace(first) || first == '\\':
			startsLine = startsLine || first == '\n'
		default:
			next := firstToken(text[at:])
			if next.kind == endToken {
				return nil, errorAt("", at, "%q has no meaning here; %s", first, cureFor(first))
			}
			tokens = append(tokens, token{next.kind, next.text, at, startsLine})
			size = len(next.text)
			startsLine = false
		}
		at += size
	}
	return append(tokens, token{at: len(strings.TrimRightFunc(text, unicode.IsSpace)), startsLine: true}), nil
}

func firstToken(text string) token {
	for kind := numberToken; kind <= signToken; kind++ {
		if found := patterns[kind].FindString(text); found != "" {
			return token{kind: kind, text: found}
		}
	}
	return token{}
}

func cureFor(sign rune) string {
	if cure, known := cures[sign]; known {
		return cure
	}
	return "remove it"
}
