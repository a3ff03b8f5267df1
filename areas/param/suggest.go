package param

import (
	"fmt"
	"strings"
)

// Suggest words the cure for a name that is not among the known ones: the nearest, and all of them if they are few.
func Suggest(name string, known []string) string {
	const mostListed = 20
	if len(known) == 0 {
		return "there are none"
	}
	nearest, least := "", -1
	for _, candidate := range known {
		if d := editDistance(strings.ToLower(name), strings.ToLower(candidate)); least < 0 || d < least {
			nearest, least = candidate, d
		}
	}
	if len(known) == 1 || len(known) > mostListed || 3*least <= len(nearest) {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	return fmt.Sprintf("the nearest is %q, of: %s", nearest, strings.Join(known, ", "))
}

// editDistance is Levenshtein's, over at most the first 100 bytes.
func editDistance(a, b string) int {
	a, b = a[:min(len(a), 100)], b[:min(len(b), 100)]
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
