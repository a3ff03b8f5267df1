// Package words holds the wording that the commands share.
package words

import "fmt"

// Count is a number with its noun: "1 trial", "2 trials".
func Count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprint(n, " ", thing, "s")
}
