package rodrego

import (
	"slices"
	"strings"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/machines/rodrego/regtext"
)

// skipProse drops the plain prose above and below the program, each line with a note, and reads the lines
// that set up a run. To skip an instruction would change the program, so a doubtful line stays, and becomes an error.
func (r *listing) skipProse(lines []line) []line {
	first, end := programSpan(lines)
	if first == 0 && end == len(lines) {
		return lines
	}
	b := r.surveyBody(lines, first, end)
	kept := lines[:0]
	for i, l := range lines {
		above := i < first
		switch {
		case i >= first && i < end, b.isLabel(l, i == first-1 && !lines[min(first, len(lines)-1)].hasLabel()):
			kept = append(kept, l)
		case above && r.readTopLine(l, b.labelled), r.readStartLine(l, b):
		case b.isProse(l, above):
			r.reportSkipped(l, b, above)
		default:
			kept = append(kept, l)
		}
	}
	return kept
}

// programSpan returns the index of the first instruction and that past the last. With none, both are len(lines).
func programSpan(lines []line) (first, end int) {
	first = slices.IndexFunc(lines, func(l line) bool { return l.isInstruction() && !l.isWordyEnd() })
	if first < 0 {
		return len(lines), len(lines)
	}
	end = len(lines)
	for !lines[end-1].isInstruction() || lines[end-1].isWordyEnd() && lines[first].hasLabel() {
		end--
	}
	return first, end
}

// isInstruction reports whether the line is surely meant as an instruction, though it may have a mistake.
func (l line) isInstruction() bool {
	return l.isComplete() || l.spelling == dennettWord && (l.op == End || l.hasRegister()) || l.bracketed && l.hasRegister()
}

// isWordyEnd reports whether the line may only happen to open with END, as "End result in register 3" does.
func (l line) isWordyEnd() bool {
	if l.op != End || l.hasLabel() {
		return false
	}
	words := wordsOf(l.code())
	return len(words) >= 3 && !strings.ContainsAny(words[1]+words[2], text.Digits)
}

// A body is what the instructions of a program say about the lines round them.
type body struct {
	labels, targets map[string]bool // bare
	heading         string          // a word alone above the first instruction, which may be its label
	works           bool            // some instruction is an INC or a DEB
	hasLabels       bool            // some instruction has a label
	labelled        bool            // all have one
	numbered        bool            // all have a number for it
	lacksSome       bool            // a jump goes to a word that no instruction has for its label
}

func (r *listing) surveyBody(lines []line, first, end int) body {
	b := body{labels: map[string]bool{}, targets: map[string]bool{}, labelled: true, numbered: true}
	for i := first; i < end; i++ {
		l := lines[i]
		if l.spelling == noOperation {
			continue
		}
		label := l.label
		if above, alone := lines[max(i-1, 0)].loneLabel(); alone && !l.hasLabel() {
			if i > first {
				label = above
			} else {
				b.heading = bareLabel(above.Text)
			}
		}
		b.labels[bareLabel(label.Text)] = true
		b.works = b.works || l.op != End
		b.hasLabels = b.hasLabels || label.Text != ""
		b.labelled = b.labelled && label.Text != ""
		b.numbered = b.numbered && labelNumber(label.Text) != ""
		j := l.jumps(r.odd)
		for _, target := range j.targets[:j.count] {
			b.targets[bareLabel(target.Text)] = true
		}
	}
	for target := range b.targets {
		b.lacksSome = b.lacksSome || b.lacks(target) && labelNumber(target) == "" && !isHaltWord(target)
	}
	return b
}

// isLabel tells a label alone on its line from a heading such as "Adder:".
// needed says that the next line is an instruction with no label of its own.
func (b body) isLabel(l line, needed bool) bool {
	label, alone := l.loneLabel()
	return alone && strings.HasSuffix(label.Text, ":") && (b.lacks(bareLabel(label.Text)) || needed && b.hasLabels)
}

// lacks reports whether a jump goes to a label that no instruction has.
func (b body) lacks(label string) bool { return b.targets[label] && !b.labels[label] }

// isProse reports whether a line above or below the program could not be an instruction, of any machine.
func (b body) isProse(l line, above bool) bool {
	code := l.code()
	if before, _, found := strings.Cut(code, " ; "); found {
		code = before // the comment of an assembly language
	}
	words := withoutHeadingNumbers(wordsOf(code))
	switch {
	case len(words) == 0: // a rule, a fence or the like
		return len(code) >= 2 && (!strings.ContainsAny(code, "+-<>") || text.MadeOf(code, "-=|:+ ") && strings.Contains(code, "--"))
	case b.opensAsInstruction(words), hasWord(" repeat until ", words[0]), regtext.OtherMachine(code) != "":
		return false
	case !b.works && (strings.ContainsAny(code, text.Digits+"()") || len(words) > 1 && !isCapitalised(words[0])):
		return false // only an END has been understood, so this may well be the rest
	case above && (b.namesProgram(code, words) || b.isTitle(code, words)):
		return true
	}
	return b.isSentence(code, words) && (above || !b.mayBeLastInstruction(words))
}

// isSentence reports whether a line has nothing of an instruction, or else enough plain words to outweigh it.
func (b body) isSentence(code string, words []string) bool {
	first, rest := words[0], words[1:]
	mayBeLabel := len(rest) > 0 && !isCapitalised(first) && (b.hasLabels && !b.numbered || strings.Contains(code, ":"))
	if mayBeLabel && b.hasLabels && !b.numbered && strings.Contains(code, ":") {
		return false
	}
	hasMnemonic := isMnemonic(first) || mayBeLabel && isMnemonic(rest[0])
	if !hasMnemonic && !hasOperator(code) && (first == b.heading && len(rest) == 0 || !slices.ContainsFunc(words, b.isOperand)) {
		return slices.ContainsFunc(words, isLongWord)
	}
	commands := len(rest) > 0 && b.isOperand(rest[0]) && (hasMnemonic || !isCapitalised(first))
	return !commands && !mayBeLabel && countFunc(rest, b.isPlainWord) >= 2
}

// mayBeLastInstruction reports whether a line below a program is one word
// in capitals, or may be what is left of the line that a jump is looking for.
func (b body) mayBeLastInstruction(words []string) bool {
	inCapitals := len(words) == 1 && words[0] == strings.ToUpper(words[0]) && !hasNoCase(words[0])
	return inCapitals || len(words) <= 2 && b.lacksSome
}

// opensAsInstruction reports whether a line starts with a number or a label that is lacking,
// or has an operation, perhaps misspelt, where an instruction has it.
func (b body) opensAsInstruction(words []string) bool {
	first := words[0]
	if text.StartsWithDigit(strings.TrimPrefix(text.TrimLetter(first, 'L'), "_")) || labelNumber(first) != "" {
		return true
	}
	for n := 1; n <= min(len(first), 64); n++ { // the space after a label may have been lost
		if b.lacks(first[:n]) && (n == len(first) || suggestOperation(first[n:]) != "" || isHaltWord(first[n:])) {
			return true
		}
	}
	for k, word := range words[:min(len(words), 2)] {
		rest := words[k+1:]
		if isNearOperation(word) && (!slices.ContainsFunc(rest, isLongWord) && k+len(word) > 1 || len(rest) > 0 && b.isOperand(rest[0])) {
			return true
		}
	}
	if len(words) > 1 && len(words) <= 3 && isHaltWord(words[len(words)-1]) && (!isCapitalised(first) || len(first) < 3) {
		return true
	}
	op, spelling := operationNamed(first)
	return op != End && spelling != otherWord && !isCapitalised(first)
}

// namesProgram reports whether a line gives a program's name with its registers,
// as courses do: "ADD [1,2]", or with their values: "CALC R1 5 R3 0".
func (b body) namesProgram(code string, words []string) bool {
	name, registers, _ := strings.Cut(code, "[")
	if strings.HasSuffix(registers, "]") && strings.Contains(registers, ",") {
		nameWords := withoutHeadingNumbers(wordsOf(name))
		return slices.ContainsFunc(nameWords, isLongWord) && !slices.ContainsFunc(nameWords, b.isOperand)
	}
	if len(words) < 5 || len(words)%2 == 0 || isMnemonic(words[0]) || !isLongWord(words[0]) || hasOperator(code) {
		return false
	}
	for pair := range slices.Chunk(words[1:], 2) {
		if !isRegisterWord(pair[0]) || !text.IsDigits(pair[1]) {
			return false
		}
	}
	return true
}

// isTitle is less wary of a line above the program, where people name it and say what its registers are for.
func (b body) isTitle(code string, words []string) bool {
	const alsoNames = " add sub subtract mul mult div mod copy move swap clear zero "
	first, rest := words[0], words[1:]
	switch {
	case len(rest) == 0: // "MULTIPLY", "HW3"
		return !hasOperator(code) && (first == b.heading || !b.isOperand(first)) && len(first) > 1 && (!isMnemonic(first) || hasWord(alsoNames, first))
	case slices.ContainsFunc(words, isJumpWord), slices.ContainsFunc(words, b.isWordLabel):
		return false
	case len(rest) >= 3 && !b.isOperand(rest[0]) && countFunc(rest, b.isOperand) == len(rest)-1: // "Start bump 4 2"
		return false
	case b.labelled && len(words) >= 3 && countFunc(words, isRegisterWord) == len(words): // "R3 = R1 + R2"
		return true
	case isCapitalised(first) && isLongWord(first) && !isMnemonic(first):
		return b.describes(code, first, rest)
	case !b.numbered, !isLongWord(first):
		return false
	}
	// The line has no number, so it is not one of a numbered program's own.
	hasWords := slices.ContainsFunc(rest, func(word string) bool { return len(word) > 1 && !b.isOperand(word) })
	switch {
	case isCapitalised(first): // "Copy R1 to R2"
		return hasWords
	case isMnemonic(first), strings.Contains(code, first+":"):
		return false
	case text.IsDigits(rest[0]): // "multiply 2 numbers", but not "take 1 from box 3"
		return slices.ContainsFunc(rest, b.isPlainWord)
	}
	return hasWords
}

// describes reports whether what follows a capitalised word is a description, and not its operands.
func (b body) describes(code, first string, rest []string) bool {
	operands := countFunc(rest, b.isOperand)
	switch {
	case strings.ContainsAny(code, ">→"):
		return b.labelled && !slices.ContainsFunc(rest, func(word string) bool { return labelNumber(word) != "" })
	case !hasOperator(code) && (!b.isOperand(rest[0]) || strings.Contains(code, first+":")): // "Result in R3", "Input: R1"
		return true
	case !b.labelled:
		return false
	}
	onlyRegisters := countFunc(rest, isRegisterWord) == operands
	return operands < len(rest) || operands == 1 || onlyRegisters || strings.Contains(code, "=") // "Aufgabe 3", "Computes R0 = 2 * R1"
}

// isWordLabel reports whether a word is one of the program's labels, and no number.
func (b body) isWordLabel(word string) bool {
	return labelNumber(word) == "" && (b.labels[word] || b.targets[word] || word == b.heading)
}

// isOperand reports whether a word is a number, a register or one of the program's labels.
func (b body) isOperand(word string) bool {
	return text.StartsWithDigit(word) || isRegisterWord(word) || labelNumber(word) != "" || b.isWordLabel(word)
}

// isPlainWord reports whether a word is one that an instruction spelt out in English would not have.
func (b body) isPlainWord(word string) bool {
	const inInstructions = " from and into empty otherwise next register box step line label state "
	return isLongWord(word) && !b.isOperand(word) && !isMnemonic(word) && !isJumpWord(word) && !hasWord(inInstructions, word)
}
