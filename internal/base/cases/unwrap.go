package cases

import (
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/machine"
)

// unwrap finds the format of a source. It blanks out a Markdown fence with the
// prose around it, and the comments in JSON. It refuses YAML by name.
func (s *source) unwrap() {
	if isJSON(s.text) {
		s.isJSON = true
		s.uncomment(0)
		return
	}
	s.unfence()
	header, score := firstHeader(s.text)
	start := afterComments(s.text)
	s.isJSON = isJSON(s.text) || isJSON(start) && score < twoColumns
	if s.isJSON {
		s.uncomment(len(s.text) - len(start))
	} else if line := yamlLine(s.text); line > 0 && score < twoColumns && !isPlainHeader(header) {
		s.messages.Add(machine.Error, machine.Position{Line: line, Column: 1},
			"this is YAML, which is not read; save the cases as JSON (yq -o json converts them) or as CSV")
	}
}

func isJSON(src string) bool {
	rest, isList := strings.CutPrefix(strings.TrimLeftFunc(src, text.IsSpace), "[")
	rest = strings.TrimLeftFunc(rest, text.IsSpace)
	return strings.HasPrefix(rest, "{") || isList && (rest == "" || strings.ContainsAny(rest[:1], `[]"`))
}

// twoColumns is the least headerScore of a row that names two inputs or outputs.
const twoColumns = 6

// firstHeader returns the line that would be taken for the header of a table, and its score.
func firstHeader(src string) (line string, score int) {
	found, separator := findHeader(src)
	for number, line := range text.Lines(src) {
		if number == found {
			cells, _ := (&rowScanner{rest: line, separator: separator}).row()
			return line, headerScore(cells)
		}
		if number > found {
			break
		}
	}
	return "", 0
}

func isPlainHeader(line string) bool { return line != "" && !strings.Contains(line, ":") }

func isFence(line string) bool {
	line = strings.TrimLeft(line, " ")
	return strings.HasPrefix(line, "```") || strings.HasPrefix(line, "~~~")
}

// unfence keeps only what stands between Markdown fences, if the first comes before any header.
func (s *source) unfence() {
	opening := 0
	for number, line := range text.Lines(s.text) {
		if isFence(line) {
			opening = number
		}
		if opening > 0 || number > maxHeaderLines {
			break
		}
	}
	header, _ := findHeader(s.text)
	if line, score := firstHeader(s.text); opening == 0 || header < opening && (score >= twoColumns || fieldOf(line).role == output) {
		return
	}
	s.messages.Add(machine.Note, machine.Position{Line: opening, Column: 1}, "only what stands between Markdown fences is read")
	inside := false
	s.blankLines(func(_ int, line string) bool {
		if isFence(line) {
			inside = !inside
			return true
		}
		return !inside
	})
}

func isComment(line string) bool {
	line = strings.TrimLeft(line, blanks)
	return strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//")
}

// afterComments returns src without the comments that it starts with.
func afterComments(src string) string {
	for {
		src = strings.TrimLeftFunc(src, text.IsSpace)
		switch {
		case isComment(src):
			_, src, _ = strings.Cut(src, "\n")
		case strings.HasPrefix(src, "/*"):
			_, src, _ = strings.Cut(src, "*/")
		default:
			return src
		}
	}
}

// uncomment blanks out the bytes before start, and each later line that is a comment.
func (s *source) uncomment(start int) {
	noted := false
	note := func(line int) {
		if !noted {
			s.messages.Add(machine.Note, machine.Position{Line: line, Column: 1}, "comments are skipped")
		}
		noted = true
	}
	if head := s.text[:start]; strings.TrimFunc(head, text.IsSpace) != "" {
		first := len(head) - len(strings.TrimLeftFunc(head, text.IsSpace))
		note(1 + strings.Count(head[:first], "\n"))
		s.text = strings.Map(blankOut, head) + s.text[start:]
	}
	if strings.Contains(s.text, "#") || strings.Contains(s.text, "//") {
		s.blankLines(func(number int, line string) bool {
			if isComment(line) {
				note(number)
			}
			return isComment(line)
		})
	}
}

func blankOut(r rune) rune {
	if r == '\n' {
		return r
	}
	return ' '
}

// blankLines empties each line for which blank returns true.
func (s *source) blankLines(blank func(number int, line string) bool) {
	var kept strings.Builder
	kept.Grow(len(s.text) + 1)
	for number, line := range text.Lines(s.text) {
		if !blank(number, line) {
			kept.WriteString(line)
		}
		kept.WriteByte('\n')
	}
	s.text = kept.String()
}

// yamlLine returns the number of the first line that gives an input or output as YAML does, or 0.
func yamlLine(src string) int {
	for number, line := range text.Lines(src) {
		if number > 2*maxHeaderLines {
			break
		}
		entry := strings.TrimLeft(line, " -{")
		key, value, hasColon := strings.Cut(entry, ":")
		isEntry := strings.HasPrefix(value, " ") && strings.TrimSpace(value) != "" || value == "" && entry != line
		if hasColon && isEntry && fieldOf(strings.Trim(key, `"'`)).kind != "" {
			return number
		}
	}
	return 0
}
