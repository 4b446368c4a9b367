package regtext

import (
	"slices"
	"strings"
	"unicode"

	"github.com/tarpit/tarpit/internal/base/text"
)

// OtherMachine names the machine that a line is written for, if it is one that
// courses teach beside the register machine and Tarpit does not run. Otherwise it returns "".
func OtherMachine(line string) string {
	line = strings.TrimSpace(line)
	if isTuringMachine(line) {
		return "a Turing machine"
	}
	if name, _, found := strings.Cut(line, ":="); found && len(strings.Fields(name)) <= 2 && strings.ContainsAny(name, text.Digits) {
		return "a LOOP, WHILE or GOTO language"
	}
	if label, rest, found := strings.Cut(line, ":"); found && len(strings.Fields(label)) == 1 {
		line = rest
	}
	line = strings.TrimLeft(line, text.Digits+".) \t")
	rest := strings.TrimLeftFunc(line, unicode.IsLetter)
	word := strings.ToUpper(line[:len(line)-len(rest)])
	if rest == "" || !strings.ContainsAny(rest[:1], "( \t") {
		return ""
	}
	operands := strings.FieldsFunc(rest, func(r rune) bool { return text.IsSpace(r) || strings.ContainsRune("()[],;#=*", r) })
	if len(operands) == 0 {
		return ""
	}
	allNumbers := !slices.ContainsFunc(operands, func(s string) bool { return !IsName(s) })
	switch word {
	case "Z", "S", "ZERO", "SUCC", "T", "C", "J":
		if allNumbers && len(operands) == urmOperands(word) {
			return "Cutland's unlimited register machine (URM)"
		}
	case "P", "D", "O":
		if allNumbers && len(operands) == 1 && rest[0] == '(' {
			return "Shepherdson and Sturgis's register machine"
		}
	case "JZ", "JNZ", "JZDEC", "JZD":
		if len(operands) >= 2 && IsName(operands[0]) {
			return "a counter machine in Minsky's style, with " + word
		}
	case "ISZ", "TST":
		if allNumbers && len(operands) == 1 {
			return "a paper computer that skips a line, such as Know-how or Bonsai"
		}
	case "LOAD", "STORE", "CLOAD", "DLOAD", "CADD", "CSUB", "CMULT", "CDIV", "MULT", "READ", "WRITE", "JZERO", "JGTZ":
		if len(operands) == 1 && (allNumbers || word[0] == 'J') {
			return "a random-access machine (RAM) with an accumulator"
		}
	}
	return ""
}

func urmOperands(operation string) int {
	switch operation {
	case "T", "C":
		return 2
	case "J":
		return 3
	}
	return 1
}

// isTuringMachine knows the busy-beaver community's notation: "1RB1LB_1LA---".
func isTuringMachine(line string) bool {
	moves := strings.ReplaceAll(line, "_", "")
	if moves == line || len(moves) < 12 || len(moves)%3 != 0 || !text.StartsWithDigit(moves) {
		return false
	}
	for ; moves != ""; moves = moves[3:] {
		if moves[:3] != "---" && !(text.StartsWithDigit(moves) && strings.ContainsAny(moves[1:2], "LR")) {
			return false
		}
	}
	return true
}
