package vm

import (
	"fmt"

	"github.com/tarpit/tarpit/internal/base/text"
)

// ListPlaces returns rising places as people would say them, such as "line 3" or
// "addresses 2 to 9 and 14". It is printable, and short however many there are.
func ListPlaces(p Program, places []uint64) string {
	const mostParts, leastRange, longestName = 8, 5, 24
	name := func(i int) string { return text.Clip(p.PlaceName(places[i]), longestName) }
	info := p.Machine().Info()
	if len(places) == 1 {
		return info.Place + " " + name(0)
	}
	var parts []string
	i := 0
	for i < len(places) && len(parts) < mostParts {
		n := 1 // consecutive places from i on
		for i+n < len(places) && places[i+n] == places[i]+uint64(n) {
			n++
		}
		if n >= leastRange {
			parts = append(parts, name(i)+" to "+name(i+n-1))
			i += n
		} else {
			parts = append(parts, name(i))
			i++
		}
	}
	if i < len(places) {
		parts = append(parts, fmt.Sprintf("%d more", len(places)-i))
	}
	return info.Places + " " + text.List(parts, "and")
}
