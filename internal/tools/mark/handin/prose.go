package handin

import (
	"slices"
	"strings"
	"unicode"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/vm"
)

// inProse looks for a program in a text that may have a heading, explanations and greetings too.
// Only lines that look nothing like code are left out, so that a mistyped instruction stays an error.
func (s *search) inProse(content string) find {
	all := block{firstLine: 1}
	for _, line := range text.Lines(content) {
		all.lines = append(all.lines, line)
	}
	whole := s.inBlock(all)
	hadTitles := s.blankTitles(all.lines)
	if whole.likeness == plain && s.parses(whole) && !hadTitles {
		return whole
	}
	stretches := s.stretchesOfCode(all.lines)
	found := s.inBlocks(stretches)
	if len(stretches) > 1 { // they may be the parts of one program
		joined := s.inBlock(join(stretches))
		if s.parses(joined) {
			found = joined
		}
	}
	if found.likeness == none || strings.TrimSpace(string(found.Source)) == strings.TrimSpace(content) {
		return whole
	}
	if found.note == "" {
		found.note = "the text around the program was left out"
	}
	return found
}

// blankTitles empties the lines above the program such as "PHIL 101 - Homework 3", and reports whether there were any. They
// have the shape of an instruction that is written with a minus sign, but the capitalised word after the dash is no line's label.
func (s *search) blankTitles(lines []string) (found bool) {
	labels := map[string]bool{}
	for _, line := range lines {
		first, _, _ := strings.Cut(tidy(line), " ")
		labels[bareLabel(first)] = true
	}
	for i, line := range lines {
		if s.kindOf(line) != knownLine {
			continue
		}
		words := strings.Fields(line)
		after := words[slices.Index(words, "-")+1:]
		hasDash := len(after) > 0 && len(after) < len(words)
		if !hasDash || labels[after[0]] || !isCapitalised(after[0]) {
			break
		}
		lines[i] = ""
		found = true
	}
	return found
}

// stretchesOfCode returns the runs of lines that have no prose between them, and at least one line that a machine knows.
func (s *search) stretchesOfCode(lines []string) []block {
	var stretches []block
	start, end, known := -1, 0, false
	for i := 0; i <= len(lines); i++ {
		kind := proseLine
		if i < len(lines) {
			kind = s.kindOf(lines[i])
		}
		switch kind {
		case proseLine:
			if known {
				stretches = append(stretches, block{start + 1, lines[start:end]})
			}
			start = -1
			known = false
		case knownLine, codeLikeLine:
			if start < 0 {
				start = i
			}
			end = i + 1
			known = known || kind == knownLine
		}
	}
	return stretches
}

// join puts stretches together, with blank lines for what stood between them.
func join(stretches []block) block {
	joined := block{firstLine: stretches[0].firstLine}
	for _, b := range stretches {
		gap := b.firstLine - joined.firstLine - len(joined.lines)
		joined.lines = append(joined.lines, make([]string, gap)...)
		joined.lines = append(joined.lines, b.lines...)
	}
	return joined
}

type lineKind int

const (
	proseLine    lineKind = iota
	blankLine             // or a comment
	codeLikeLine          // it has the shape of an instruction
	knownLine             // a machine takes it for one
)

func (s *search) kindOf(line string) lineKind {
	const mostWords = 6
	sample := vm.SampleOf([]byte(line))
	if len(sample.Lines) == 0 {
		return blankLine
	}
	var words []string
	for _, field := range sample.Lines[0] {
		words = append(words, field.Text)
	}
	if isSentence(words) {
		return proseLine
	}
	for _, m := range s.Suited {
		// Any word may possibly be a program of one line, so that counts only if it does not look like a word.
		if degree := m.Resembles(sample); degree > vm.Possibly || degree == vm.Possibly && !isWord(words[0]) {
			return knownLine
		}
	}
	if len(words) <= mostWords && isCodeLike(words) {
		return codeLikeLine
	}
	return proseLine
}

// isSentence reports whether a line is only words, the first with a capital, as "Here it is:" is, though HERE is an instruction.
func isSentence(words []string) bool {
	const fewest = 3
	isOther := func(word string) bool { return !isWord(word) && word != "I" }
	return len(words) >= fewest && unicode.IsUpper([]rune(words[0])[0]) && !strings.HasSuffix(words[0], ":") && !slices.ContainsFunc(words, isOther)
}

// isWord reports whether s has only small letters after its first, apart from punctuation at its end.
func isWord(s string) bool {
	letters := []rune(strings.TrimRight(s, ".,:;!?"))
	return len(letters) > 1 && !slices.ContainsFunc(letters[1:], func(r rune) bool { return !unicode.IsLower(r) })
}

func isCapitalised(s string) bool { return isWord(s) && withSmallInitial(s) != s }

// isCodeLike reports whether a line is a short word, with an optional label before it, and operands or
// nothing after it: "3 EDN", "done END", "1 ink 2 3", "loop DEP 1 more done".
func isCodeLike(words []string) bool {
	isMnemonic := func(word string) bool {
		return len(word) >= 3 && len(word) <= 5 && text.MadeOf(strings.ToUpper(word[:3]), "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	}
	isOperand := func(word string) bool {
		digits := strings.Trim(word, "RrL.,:;)")
		return text.IsDigits(digits) && len(digits) <= 3
	}
	isLabel := func(word string) bool { return !isOperand(word) }
	for at := range min(len(words), 2) {
		word, operands := strings.TrimRight(words[at], ".,"), words[at+1:]
		isEnd := strings.EqualFold(word, "end") || strings.EqualFold(word, "halt")
		hasNumber := at == 1 && isOperand(words[0])
		switch {
		case len(operands) == 0 && (isEnd || hasNumber && isMnemonic(word)):
			return true
		case len(operands) > 0 && !slices.ContainsFunc(operands, isLabel) && (hasNumber || isMnemonic(word) && len(operands) > 1):
			return true
		case isMnemonic(word) && word == strings.ToUpper(word) && (hasNumber || len(operands) > 1 && isOperand(operands[0])):
			return true
		}
	}
	return false
}
