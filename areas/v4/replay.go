package v4

import (
	"slices"
	"strings"

	"github.com/ventral-sim/ventral/areas/param"
)

func (c *channel) readReplay() error {
	letters := []rune(c.Alphabet)
	if len(slices.Compact(slices.Sorted(slices.Values(letters)))) != len(letters) {
		return param.Errorf("alphabet", "a character is listed twice; give each symbol its own")
	}
	if c.Table != nil {
		letters = letters[:min(len(letters), len(c.Table[0]))]
	}
	words := strings.Fields(*c.Replay)
	if len(words) == 0 {
		return param.Errorf("replay", "it is empty; write a word for each codeword, such as DCA DDB")
	}
	numeric := c.real || strings.ContainsAny(words[0][:1], "0123456789+-.") && !slices.Contains(letters, rune(words[0][0]))
	c.real = numeric && c.Table == nil
	for _, word := range words {
		read := symbolsOf
		if numeric {
			read = c.numbersOf
		}
		values, unknown := read(word, letters)
		if values == nil && numeric {
			return param.Errorf("replay", "%q in %s is an unknown symbol; write numbers between commas: those of the table's columns from 0, or real values within a million", unknown, word)
		} else if values == nil {
			return param.Errorf("replay", "%q in %s is an unknown symbol; use only %s", unknown, word, string(letters))
		}
		c.recorded = append(c.recorded, values)
	}
	return nil
}

func symbolsOf(word string, letters []rune) (values []float64, unknown string) {
	for _, letter := range word {
		symbol := slices.Index(letters, letter)
		if symbol < 0 {
			return nil, string(letter)
		}
		values = append(values, float64(symbol))
	}
	return values, ""
}

func (c *channel) numbersOf(word string, _ []rune) (values []float64, unknown string) {
	for text := range strings.SplitSeq(word, ",") {
		x, err := param.ParseNumber(text)
		if err != nil || max(x, -x) > 1e6 || !c.real && (x != float64(int(x)) || x < 0 || int(x) >= len(c.Table[0])) {
			return nil, text
		}
		values = append(values, x)
	}
	return values, ""
}
