package cmd

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
)

// pageWidth is where prose is wrapped.
const pageWidth = 100

// page is text for a terminal.
type page struct{ strings.Builder }

func (p *page) line(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

// prose wraps text. Lines after the first are indented by hanging spaces more.
func (p *page) prose(indent, hanging int, text string) {
	line := strings.Repeat(" ", indent)
	for i, word := range strings.Fields(text) {
		if i > 0 && utf8.RuneCountInString(line+word) >= pageWidth {
			p.line("%s", line)
			line = strings.Repeat(" ", indent+hanging)
		} else if i > 0 {
			line += " "
		}
		line += word
	}
	p.line("%s", line)
}

// table aligns the first words columns to the left, and the rest to the right. It leaves out columns that are empty
// below the first row.
func (p *page) table(words int, rows [][]string) {
	widths := make([]int, len(rows[0]))
	for c := range widths {
		if slices.ContainsFunc(rows[1:], func(row []string) bool { return row[c] != "" }) {
			for _, row := range rows {
				widths[c] = max(widths[c], utf8.RuneCountInString(row[c]))
			}
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for c, width := range widths {
			if c < words && width > 0 {
				fmt.Fprintf(&line, "  %-*s", width, row[c])
			} else if width > 0 {
				fmt.Fprintf(&line, "  %*s", width, row[c])
			}
		}
		p.line("%s", strings.TrimRight(line.String(), " "))
	}
}

func (p *page) writeTo(command *cobra.Command) error {
	_, err := io.WriteString(command.OutOrStdout(), p.String())
	return err
}
