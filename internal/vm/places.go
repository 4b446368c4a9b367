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
	for i := 0; i < len(places); {
		n := 1
		for i+n < len(places) && places[i+n] == places[i]+uint64(n) {
			n++
		}
		switch {
		case len(parts) == mostParts:
			parts, i = append(parts, fmt.Sprintf("%d more", len(places)-i)), len(places)
		case n >= leastRange:
			parts, i = append(parts, name(i)+" to "+name(i+n-1)), i+n
		default:
			parts, i = append(parts, name(i)), i+1
		}
	}
	return info.Places + " " + text.List(parts, "and")
}
