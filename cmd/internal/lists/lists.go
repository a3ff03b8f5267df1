// Package lists groups and thins what the terminal and the report show.
package lists

// Split keeps the order in which keys first appear.
func Split[T any](all []T, key func(T) string) (parts [][]T) {
	places := map[string]int{}
	for _, item := range all {
		name := key(item)
		if _, seen := places[name]; !seen {
			places[name] = len(parts)
			parts = append(parts, nil)
		}
		parts[places[name]] = append(parts[places[name]], item)
	}
	return parts
}

// Spaced picks up to n evenly spaced items, the first and last among them.
func Spaced[T any](all []T, n int) []T {
	if len(all) <= n {
		return all
	}
	picked := make([]T, n)
	for i := range picked {
		picked[i] = all[i*(len(all)-1)/max(n-1, 1)]
	}
	return picked
}
