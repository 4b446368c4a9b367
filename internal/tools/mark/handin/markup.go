package handin

import (
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
)

// inMarkedUp looks among the prose of a text. If no whole program is there, it looks
// again without the marks of quotations, lists and tables, as Markdown and mail write them.
func (s *search) inMarkedUp(content string) find {
	content = mapLines(content, withoutBackticks)
	found := s.inProse(content)
	bare := mapLines(content, withoutMarks)
	if bare == content || found.likeness == plain && s.parses(found) {
		return found
	}
	other := s.inProse(bare)
	if other.likeness > found.likeness || other.likeness == plain && s.parses(other) {
		other.note = "the marks of a quotation, list or table were left out"
		return other
	}
	return found
}

// mapLines changes each line of a text, and keeps the line breaks.
func mapLines(content string, change func(line string) string) string {
	var changed strings.Builder
	for line := range strings.Lines(content) {
		body := strings.TrimRight(line, "\r\n")
		changed.WriteString(change(body) + line[len(body):])
	}
	return changed.String()
}

// withoutBackticks returns the code in a line that is one span of Markdown's inline code.
func withoutBackticks(line string) string {
	trimmed := strings.TrimSpace(line)
	code := strings.Trim(trimmed, "`")
	isSpan := strings.HasPrefix(trimmed, "`") && strings.HasSuffix(trimmed, "`") && code != "" && !strings.Contains(code, "`")
	if isSpan {
		return code
	}
	return line
}

// withoutMarks takes the ">" of a quotation, the bullet of a list and the bars of a table off a line.
func withoutMarks(line string) string {
	bare := strings.TrimLeft(line, "> \t")
	for _, bullet := range []string{"- ", "* ", "• ", "•\t"} {
		bare = strings.TrimPrefix(bare, bullet)
	}
	switch {
	case text.MadeOf(bare, "|-: ") && strings.Contains(bare, "|"): // the rule under a table's headings
		return ""
	case strings.HasPrefix(bare, "|"):
		return tidy(strings.ReplaceAll(bare, "|", " "))
	case bare == strings.TrimLeft(line, " \t"):
		return line
	}
	return withoutBackticks(bare)
}
