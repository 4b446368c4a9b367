package handin

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/tarpit/tarpit/internal/base/text"
)

// A role is what a column of a sheet holds.
type role int

const (
	otherColumn role = iota
	nameColumn
	firstNameColumn
	lastNameColumn
	idColumn
	emailColumn
	timeColumn
	workColumn
)

// columns has the role of each column. It is nil for a sheet with no header.
type columns []role

// An entry is one row, understood.
type entry struct{ name, id, time, work string }

// roleOf goes by the words of a heading, which in a form may be a whole question.
func roleOf(heading string) role {
	has := func(some string) bool { return haveCommonWord(heading, some) }
	switch {
	case has("points feedback score"): // a quiz in Microsoft Forms repeats each question under these
		return otherColumn
	case has("link links url lien enlace"):
		return workColumn
	case has("timestamp time date submitted zeitstempel horodateur temporal"):
		return timeColumn
	case has("email mail username courriel correo"):
		return emailColumn
	case has("id number matrikelnummer studentid"):
		return idColumn
	case has("firstname forename vorname prénom"), has("first given") && has("name") && !has("last family"):
		return firstNameColumn
	case has("lastname surname nachname apellido apellidos") && !has("name"), has("last family") && has("name") && !has("first given"):
		return lastNameColumn
	case has("program code answer solution submission"):
		return workColumn
	case has("name names nom nombre nome naam fullname"), len(wordsOf(heading)) == 1 && has("student pupil who"):
		return nameColumn
	}
	return otherColumn
}

// isHeader tells headings from a student who has no link, and may have written "forgot the link" in its place.
func isHeader(r row) bool {
	if r.hasLink() || slices.ContainsFunc(r.cells, func(cell string) bool { return strings.Contains(cell, "@") }) {
		return false
	}
	known := 0
	for _, cell := range r.cells {
		switch role := roleOf(cell); {
		case role == otherColumn, strings.ContainsAny(cell, text.Digits) && role == nameColumn:
		case role != workColumn, len(r.cells) == 1 && len(strings.Fields(cell)) == 1:
			known++
		}
	}
	return known > 0
}

// cutHeader returns the roles of the columns, and the rows of students. A title may stand above the header.
func cutHeader(rows []row) (columns, []row) {
	const deepest = 5
	at := -1
	for i := 0; i < min(len(rows), deepest) && !rows[i].hasLink(); i++ {
		if isHeader(rows[i]) && (at < 0 || filled(rows[at]) == 1 && filled(rows[i]) > 1) {
			at = i
		}
	}
	if at < 0 {
		return nil, rows
	}
	header := rows[at]
	var roles columns
	for _, heading := range header.cells {
		roles = append(roles, roleOf(heading))
	}
	if len(roles) > 2 && roles[0] == idColumn && roles[1] == timeColumn && roles[2] == timeColumn {
		roles[0] = otherColumn // Microsoft Forms numbers the responses there
	}
	repeatsHeader := func(r row) bool { return slices.Equal(r.cells, header.cells) }
	return roles, slices.DeleteFunc(rows[at+1:], repeatsHeader)
}

func filled(r row) int {
	n := 0
	for _, cell := range r.cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// nameAStudent reports whether some column says whose a row is.
func (c columns) nameAStudent() bool {
	return slices.ContainsFunc(c, func(role role) bool { return role >= nameColumn && role <= emailColumn })
}

// read takes the first value of each role, but the last time, which is when a form was sent.
func (c columns) read(r row) entry {
	if !c.nameAStudent() {
		return guessEntry(r)
	}
	value := map[role]string{}
	var links []string
	for i, cell := range r.cells {
		role := otherColumn
		if i < len(c) {
			role = c[i]
		}
		switch {
		case hasLink(cell):
			links = append(links, cell)
		case role == workColumn:
			value[role] = cmp.Or(value[role], cell)
		case role == timeColumn:
			value[role] = cmp.Or(cell, value[role])
		case !isPlaceholder(cell):
			value[role] = cmp.Or(value[role], tidy(cell))
		}
	}
	e := entry{
		name: cmp.Or(value[nameColumn], value[lastNameColumn]),
		id:   cmp.Or(wholeID(value[idColumn]), value[emailColumn]),
		time: value[timeColumn],
		work: cmp.Or(strings.Join(links, "\n"), value[workColumn]),
	}
	first, last := value[firstNameColumn], value[lastNameColumn]
	switch {
	case first != "" && !strings.Contains(e.name, first):
		e.name = tidy(first + " " + cmp.Or(last, e.name))
	case !strings.Contains(e.name, last):
		e.name += " " + last
	}
	return e
}

// guessEntry reads a row by the look of its cells. The name is what stands before the link, or else after it.
func guessEntry(r row) entry {
	var e entry
	var names []string
	for _, cell := range r.cells {
		words := strings.Fields(cell)
		at := slices.IndexFunc(words, func(word string) bool { return hasLink(word) || strings.Contains(word, "://") })
		if at >= 0 {
			e.work += cell + "\n"
			cell = cmp.Or(strings.Join(words[:at], " "), strings.Join(words[at+1:], " "))
			cell = strings.Trim(cell, " :-–—|,;<>")
		}
		cell = tidy(cell)
		followsLink := e.work != "" && at <= 0
		switch {
		case cell == "", hasLink(cell):
		case isTime(cell):
			e.time = cell
		case !strings.Contains(cell, " ") && strings.ContainsAny(cell, "@"+text.Digits):
			e.id = cmp.Or(e.id, cell)
		case followsLink && len(names) > 0: // a remark
		case at > 0 && len(names) > 0: // the comma in "Surname, Name LINK" parted no cells
			names[len(names)-1] += ", " + cell
		default:
			names = append(names, cell)
		}
	}
	if e.work == "" && len(names) > 1 { // the last cell stands where the link should
		e.work = names[len(names)-1]
		names = names[:len(names)-1]
	}
	e.name = strings.Join(names, " ")
	return e
}

// isPlaceholder reports whether a cell stands for no value, so that it must not make two students one.
func isPlaceholder(cell string) bool {
	return slices.Contains([]string{"anonymous", "n/a", "none", "unknown", "-", "?", "0"}, strings.ToLower(tidy(cell)))
}

// wordsOf returns the runs of letters in a text, in small letters.
func wordsOf(s string) []string {
	return strings.FieldsFunc(strings.ToLower(s), func(r rune) bool { return !unicode.IsLetter(r) })
}

func haveCommonWord(a, b string) bool {
	inB := wordsOf(b)
	return slices.ContainsFunc(wordsOf(a), func(word string) bool { return slices.Contains(inB, word) })
}

// wholeID returns an ID without the ".0" that a data tool gives to the numbers of a column with gaps.
func wholeID(id string) string {
	if whole := strings.TrimSuffix(id, ".0"); text.IsDigits(whole) {
		return whole
	}
	return id
}

// tidy leaves one space between words, and no control character.
func tidy(s string) string {
	isBlank := func(r rune) bool { return text.IsSpace(r) || unicode.IsControl(r) }
	return strings.Join(strings.FieldsFunc(s, isBlank), " ")
}
