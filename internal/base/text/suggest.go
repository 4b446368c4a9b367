package text

import "strings"

// Suggest returns the candidate of which word is most likely a misspelling, or
// "" if none is close. Letter case is ignored, and the earlier candidate wins a
// tie. Close means one edit (a letter added, dropped, changed, or swapped with
// its neighbour), or two where both words have five letters or more.
func Suggest(word string, candidates []string) string {
	typed := []rune(strings.ToUpper(Clip(word, 64)))
	best, fewest := "", 3
	for _, candidate := range candidates {
		meant := []rune(strings.ToUpper(candidate))
		allowed := 1
		if min(len(typed), len(meant)) >= 5 {
			allowed = 2
		}
		if n := editDistance(typed, meant, allowed); n <= allowed && n < fewest {
			best, fewest = candidate, n
		}
	}
	return best
}

// Hint returns the end of a message that quotes what Suggest finds, or "".
func Hint(word string, candidates []string) string {
	if meant := Suggest(word, candidates); meant != "" {
		return "; did you mean " + Quote(meant) + "?"
	}
	return ""
}

// editDistance returns the edit distance of a and b if it is at most limit, and
// otherwise some larger number.
func editDistance(a, b []rune, limit int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 {
		return len(a) + len(b)
	}
	if limit == 0 {
		return 1
	}
	rest := min(editDistance(a[1:], b, limit-1), editDistance(a, b[1:], limit-1), editDistance(a[1:], b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, editDistance(a[2:], b[2:], limit-1))
	}
	return 1 + rest
}

// CommonPrefix returns the length of the longest prefix that a and b share.
func CommonPrefix(a, b []byte) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}
