package rodrego

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
)

// The kinds of word by which prose is told from an instruction.

func isHaltWord(word string) bool {
	op, spelling := operationNamed(word)
	return op == End && spelling != noOperation
}

func isJumpWord(word string) bool {
	return slices.Contains([]string{"if", "then", "else", "goto", "go", "jump"}, strings.ToLower(word))
}

// isRegisterWord reports whether word names a register with an R.
func isRegisterWord(word string) bool {
	return numberIn(word, 'R') != "" && text.TrimLetter(word, 'R') != word
}

// isWord reports whether s is a name or a number, a negative one too.
func isWord(s string) bool {
	return s == "*" || labelNumber(strings.TrimPrefix(s, "-")) != "" || s != "" && strings.TrimLeftFunc(s, isWordCharacter) == ""
}

// startsForeignComment reports whether a word opens as a comment of another language does: "%", ";x" or "--", but not "-1".
func startsForeignComment(word string) bool {
	return strings.IndexAny(word, ";%-/*!'") == 0 && !isWord(trimLabel(word)) || word == "*"
}

func isWordCharacter(r rune) bool { return unicode.IsLetter(r) || isDigit(r) || r == '_' }

// isMnemonic reports whether a word is an operation of some register machine or assembly language.
func isMnemonic(word string) bool {
	return hasWord(" inc incr increment dec decr decrement deb decjz jzdec add sub subtract mul mult div mod end halt hlt stop"+
		" exit return ret call nop goto go jump jmp jz jnz je jeq jne beq bne bz bnz if while loop clr clear zero reset succ pred"+
		" set init let copy cpy mov move swap load store read write print in out push pop assign import macro ", word)
}

// isNearOperation reports whether a word is one of Dennett's operations or a misspelling, and no common word.
func isNearOperation(word string) bool {
	return suggestOperation(word) != "" && !hasWord(" and half def des den der de in en ", word)
}

// withoutHeadingNumbers drops the numbers of "Exercise 3" and "Problem 2.1", which are no operands.
func withoutHeadingNumbers(words []string) []string {
	const headings = " exercise ex problem question program task week homework hw lab part page chapter section version" +
		" assignment example figure table sheet lecture unit solution draft "
	var kept []string
	room := 0
	for _, word := range words {
		if room > 0 && text.StartsWithDigit(word) {
			room--
			continue
		}
		room = 0
		if hasWord(headings, word) {
			room = 2
		}
		kept = append(kept, word)
	}
	return kept
}

// hasWord looks a word up, in any letter case, in a list that has a space on each side of every entry.
func hasWord(list, word string) bool { return strings.Contains(list, " "+strings.ToLower(word)+" ") }

func hasOperator(code string) bool {
	return strings.ContainsAny(strings.Trim(code, "=-*~ "), "=+←→") || strings.Contains(code, "->") || strings.Contains(code, "<-") ||
		strings.HasSuffix(code, "--") && !strings.HasPrefix(code, "--")
}

func wordsOf(s string) []string {
	return strings.FieldsFunc(s, func(r rune) bool { return !isWordCharacter(r) })
}

// isLongWord reports whether a word has three letters or more, or is in a script with no capitals.
func isLongWord(word string) bool {
	return countFunc([]rune(word), unicode.IsLetter) >= 3 || hasNoCase(word)
}

// isCapitalised reports whether a word is written as at the start of a sentence, which few operations are.
func isCapitalised(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return unicode.IsUpper(first) && strings.ContainsFunc(word, unicode.IsLower) && !text.StartsWithDigit(word[1:]) || hasNoCase(word)
}

func hasNoCase(word string) bool {
	return strings.ContainsFunc(word, func(r rune) bool { return unicode.Is(unicode.Lo, r) })
}

func countFunc[T any](items []T, test func(T) bool) int {
	n := 0
	for _, item := range items {
		if test(item) {
			n++
		}
	}
	return n
}
