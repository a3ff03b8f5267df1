// Package words holds the wording that the commands share.
package words

import (
	"fmt"
	"strings"
	"unicode"
)

// Count is a number with its noun: "1 trial", "2 trials".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprint(n, " ", thing, "s")
}

// Inert replaces what a terminal would obey, what would reorder the text around it, and what XML forbids. A tab becomes a
// space, and line breaks stay.
func Inert(text string) string {
	return strings.Map(func(r rune) rune {
		isNoCharacter := r&0xfffe == 0xfffe
		switch {
		case r == '\n':
			return r
		case r == '\t':
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), isNoCharacter:
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
