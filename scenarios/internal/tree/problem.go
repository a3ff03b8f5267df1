package tree

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Problem is something wrong with what the user wrote.
type Problem struct {
	At      Place
	Message string
}

// Problems collects everything that is wrong, so that it can all be shown at once.
type Problems []Problem

// mostProblems keeps a file that is wrong on every line from flooding the terminal.
const mostProblems = 100

// Add notes a problem, unless it is noted already.
func (p *Problems) Add(at Place, format string, args ...any) {
	if problem := (Problem{at, fmt.Sprintf(format, args...)}); !p.Full() && !slices.Contains(*p, problem) {
		*p = append(*p, problem)
	}
}

// Full reports whether further problems would be dropped.
func (p *Problems) Full() bool { return len(*p) >= mostProblems }

// String has a line for each problem, in the order of their places.
func (p *Problems) String() string {
	sorted := slices.Clone(*p)
	slices.SortStableFunc(sorted, func(a, b Problem) int {
		return cmp.Or(cmp.Compare(a.At.Name, b.At.Name), a.At.Line-b.At.Line, a.At.Column-b.At.Column)
	})
	var lines []string
	for _, problem := range sorted {
		lines = append(lines, problem.At.String()+": "+problem.Message)
	}
	if p.Full() {
		lines = append(lines, "there may be more; mend these first")
	}
	return strings.Join(lines, "\n")
}
