package handin

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tarpit/tarpit/internal/base/text"
	"github.com/tarpit/tarpit/internal/tools/mark/document"
)

// An answer is what one row of a sheet hands in.
type answer struct {
	where, name, text string
	time              float64 // in days; 0 if it is not known
	guessedLetters    bool    // the name has letters from a code page
}

// A row is the cells of a sheet that start on one line.
type row struct {
	number int
	cells  []string
}

func (r row) hasLink() bool { return slices.ContainsFunc(r.cells, hasLink) }

// isBlank is true also of the fence that a chat puts round a list.
func (r row) isBlank() bool {
	joined := strings.TrimSpace(strings.Join(r.cells, ""))
	return joined == "" || strings.HasPrefix(joined, "```") && !r.hasLink()
}

func isSheetName(name string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".xlsx"}, extension(name))
}

// isSheet reports whether a file that the teacher has named is a list of students, and not one student's work.
func isSheet(name string, data []byte) bool {
	mayBeList := slices.Contains([]string{"", ".txt"}, extension(name))
	return isSheetName(name) || name == "" || mayBeList && holdsLinks(data) && !onlyInComments(data)
}

// IsClass reports whether a file is a zip or a sheet of students' work, so that it makes sense only student by student.
// It calls read only if the name leaves that open.
func IsClass(name string, read func() ([]byte, error)) bool {
	if !isSheetName(name) && extension(name) != ".txt" {
		return extension(name) == ".zip"
	}
	data, err := read()
	return err == nil && (holdsLinks(data) || isSheetName(name) && hasStudentsHeader(data)) && isSheet(name, data)
}

// hasStudentsHeader reports whether a sheet has headings for a student and for the work.
func hasStudentsHeader(data []byte) bool {
	rows, _ := readRows(data)
	roles, _ := cutHeader(rows)
	return roles.nameAStudent() && slices.Contains(roles, workColumn)
}

func holdsLinks(data []byte) bool {
	rows, _ := readRows(data)
	return slices.ContainsFunc(rows, row.hasLink)
}

// onlyInComments reports whether every link in a text follows the start of a comment, as in a program that says where it came from.
func onlyInComments(data []byte) bool {
	decoded, _ := text.Decode(data)
	for _, line := range text.Lines(decoded) {
		words := strings.Fields(line)
		first := slices.IndexFunc(words, hasLink)
		startsComment := func(word string) bool { return word == "#" || word == ";" || strings.HasPrefix(word, "//") }
		if first >= 0 && !slices.ContainsFunc(words[:first], startsComment) {
			return false
		}
	}
	return true
}

func (r *roll) addSheet(where string, data []byte) error {
	rows, err := readRows(data)
	if err != nil {
		return err
	}
	if len(rows) > maxDownloadFiles {
		return fmt.Errorf("the sheet has more than the limit of %d rows", maxDownloadFiles)
	}
	roles, rows := cutHeader(rows)
	if !slices.ContainsFunc(rows, row.hasLink) && !slices.Contains(roles, workColumn) {
		return errors.New("there is no share link in it; a sheet needs a name and a link in each row")
	}
	var entries []entry
	var stamps []string
	for _, row := range rows {
		e := roles.read(row)
		if e.name == "" {
			e.name = authorIn(e.work)
		}
		entries = append(entries, e)
		stamps = append(stamps, e.time)
	}
	times := readTimes(stamps)
	hasCodePage := !utf8.Valid(data) && !bytes.Contains(data, []byte{0}) // which UTF-16 and zips have
	for i, e := range entries {
		place := fmt.Sprintf("row %d", rows[i].number)
		key := "sheet " + strings.ToLower(cmp.Or(e.id, e.name, where+place))
		if known := r.byKey[key]; known != nil && areOtherPeople(known.answers[0].name, e.name) {
			key += " " + strings.ToLower(e.name) // one of them has mistyped the ID
		}
		p := r.person(key, cmp.Or(e.name, e.id, place), e.id)
		if where != "" {
			place = where + ", " + place
		}
		p.answers = append(p.answers, answer{place, e.name, e.work, times[i], hasCodePage && len(e.name) > utf8.RuneCountInString(e.name)})
	}
	return nil
}

// areOtherPeople reports whether two names have no word in common.
func areOtherPeople(a, b string) bool {
	return len(wordsOf(a)) > 0 && len(wordsOf(b)) > 0 && !haveCommonWord(a, b)
}

// readRows returns the rows that are not blank, of an .xlsx file, of CSV or TSV, or of a list with a student on each line.
func readRows(data []byte) ([]row, error) {
	if len(data) > maxFile {
		return nil, fmt.Errorf("the sheet is larger than the limit of %d MiB", maxFile>>20)
	}
	read := readTextRows
	if isZip(data) {
		read = readExcelRows
	}
	rows, err := read(data)
	return slices.DeleteFunc(rows, row.isBlank), err
}

func readExcelRows(data []byte) ([]row, error) {
	files, err := unzip(data, maxStudentFiles)
	if err != nil {
		return nil, err
	}
	table, err := document.Excel(new(search).parts(files))
	var rows []row
	for i, cells := range table {
		rows = append(rows, row{i + 1, cells})
	}
	return rows, err
}

func readTextRows(data []byte) ([]row, error) {
	decoded, err := text.Decode(data)
	if err != nil {
		return nil, errors.New("this is not a sheet that can be read; save it as CSV")
	}
	decoded = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(decoded)
	separator := separatorOf(decoded)
	rows, err := readCSV(decoded, separator)
	if err == nil {
		return joinNamesToLinks(rows), nil
	}
	// A stray quote would swallow the rows after it, so each line is read by itself.
	rows = nil
	for number, line := range text.Lines(decoded) {
		one, err := readCSV(line, separator)
		if err != nil {
			one, _ = readCSV(strings.ReplaceAll(line, `"`, ""), separator)
		}
		for _, r := range one {
			rows = append(rows, row{number, r.cells})
		}
	}
	return joinNamesToLinks(rows), nil
}

func readCSV(src string, separator rune) ([]row, error) {
	reader := csv.NewReader(strings.NewReader(src))
	reader.Comma = separator
	reader.FieldsPerRecord = -1
	var rows []row
	breaksInCells := 0 // which start a line of the file, but no row of a spreadsheet
	for len(rows) <= maxDownloadFiles {
		cells, err := reader.Read()
		if err == io.EOF {
			break
		}
		if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		rows = append(rows, row{line - breaksInCells, cells})
		breaksInCells += strings.Count(strings.Join(cells, ""), "\n")
	}
	return rows, nil
}

// separatorOf returns the separator that most lines have. Names hold commas, so that one comes last.
func separatorOf(src string) rune {
	best, most := '\t', 0
	for _, separator := range "\t;," {
		lines := 0
		for line := range strings.Lines(src) {
			if strings.ContainsRune(line, separator) {
				lines++
			}
		}
		if lines > most {
			best = separator
			most = lines
		}
	}
	return best
}

// joinNamesToLinks reads a list in which each name has its link on the next line, as in a pasted chat.
func joinNamesToLinks(rows []row) []row {
	isBareLink := func(r row) bool { return len(r.cells) == 1 && r.hasLink() && len(strings.Fields(r.cells[0])) == 1 }
	if slices.ContainsFunc(rows, func(r row) bool { return r.hasLink() && !isBareLink(r) }) {
		return rows
	}
	var joined []row
	for i, r := range rows {
		if i > 0 && isBareLink(r) && !rows[i-1].hasLink() && !isHeader(rows[i-1]) {
			last := &joined[len(joined)-1]
			last.cells = append(last.cells, r.cells...)
		} else {
			joined = append(joined, r)
		}
	}
	return joined
}
