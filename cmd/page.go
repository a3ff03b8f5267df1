package cmd

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/ventral-sim/ventral/cmd/internal/words"
)

// A page is never narrower or wider than these, in letters. Output that goes to no terminal has the widest.
const narrowestPage, widestPage = 40, 100

// page is text for a terminal. The zero value is as wide as the terminal.
type page struct {
	strings.Builder
	width int
}

func terminalWidth() int {
	width, err := strconv.Atoi(os.Getenv("COLUMNS"))
	if err != nil {
		width, _, err = term.GetSize(int(os.Stdout.Fd()))
	}
	if err != nil || width <= 0 {
		return widestPage
	}
	return min(max(width, narrowestPage), widestPage)
}

func (p *page) fits(letters int) bool {
	if p.width == 0 {
		p.width = terminalWidth()
	}
	return letters <= p.width
}

func letters(text string) int { return utf8.RuneCountInString(text) }

func (p *page) height() int { return strings.Count(p.String(), "\n") }

// line prints text as it is, except that it wraps a line that is too wide.
func (p *page) line(format string, args ...any) {
	for line := range strings.SplitSeq(words.Inert(fmt.Sprintf(format, args...)), "\n") {
		if p.fits(letters(line)) {
			fmt.Fprintln(p, line)
		} else {
			p.prose(len(line)-len(strings.TrimLeft(line, " ")), 2, line)
		}
	}
}

// prose wraps text. Lines after the first are indented by hanging spaces more.
func (p *page) prose(indent, hanging int, text string) {
	p.wrap(strings.Repeat(" ", indent), indent+hanging, text)
}

// wrap prints text after a head, and indents its later lines.
func (p *page) wrap(head string, indent int, text string) {
	line := words.Inert(head)
	for i, word := range strings.Fields(text) {
		word = words.Inert(word)
		if i > 0 && !p.fits(letters(line+" "+word)) {
			fmt.Fprintln(p, line)
			line = strings.Repeat(" ", indent)
		} else if i > 0 {
			line += " "
		}
		line += word
	}
	fmt.Fprintln(p, line)
}

// table aligns the first keys columns to the left, and the rest to the right. A table that is too wide goes on below,
// after those first columns again.
func (p *page) table(keys int, rows [][]string) {
	widths := columnWidths(rows)
	for i, columns := range p.tableParts(keys, widths) {
		if i > 0 {
			p.line("")
		}
		for _, row := range rows {
			var line strings.Builder
			for _, c := range columns {
				if c < keys {
					fmt.Fprintf(&line, "  %-*s", widths[c], row[c])
				} else {
					fmt.Fprintf(&line, "  %*s", widths[c], row[c])
				}
			}
			p.line("%s", strings.TrimRight(strings.ReplaceAll(line.String(), "\n", " "), " "))
		}
	}
}

// columnWidths is 0 for a column that is empty below its heading.
func columnWidths(rows [][]string) []int {
	widths := make([]int, len(rows[0]))
	for c := range widths {
		if slices.ContainsFunc(rows[1:], func(row []string) bool { return row[c] != "" }) {
			for _, row := range rows {
				widths[c] = max(widths[c], letters(row[c]))
			}
		}
	}
	return widths
}

// tableParts deals the columns that are not empty into parts that fit the page. Each part begins with the key columns,
// or with only the first if they leave no room for another.
func (p *page) tableParts(keys int, widths []int) (parts [][]int) {
	fit := func(columns []int) bool {
		total := 0
		for _, c := range columns {
			total += 2 + widths[c]
		}
		return p.fits(total)
	}
	var repeated, rest []int
	for c, width := range widths {
		if width > 0 && c < keys {
			repeated = append(repeated, c)
		} else if width > 0 {
			rest = append(rest, c)
		}
	}
	isCrowdedOut := func(c int) bool { return !fit(append(slices.Clip(repeated), c)) }
	if len(repeated) > 1 && (!fit(repeated) || slices.ContainsFunc(rest, isCrowdedOut)) {
		rest = slices.Concat(repeated[1:], rest)
		repeated = repeated[:1]
	}
	part := slices.Clone(repeated)
	for _, c := range rest {
		if len(part) > len(repeated) && !fit(append(part, c)) {
			parts = append(parts, part)
			part = slices.Clone(repeated)
		}
		part = append(part, c)
	}
	return append(parts, part)
}

func (p *page) writeTo(command *cobra.Command) error {
	_, err := io.WriteString(command.OutOrStdout(), p.String())
	return err
}
