package mark

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/text"
)

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string     `xml:"classname,attr"`
	Name    string     `xml:"name,attr"`
	Failure *junitNote `xml:"failure"`
	Error   *junitNote `xml:"error"`
	Skipped *junitNote `xml:"skipped"`
}

// A junitNote has its message twice, since Jenkins shows the attribute and GitLab only the content.
type junitNote struct {
	Message string `xml:"message,attr"`
	Content string `xml:",chardata"`
}

func newJUnitNote(message string) *junitNote { return &junitNote{message, message} }

// WriteJUnit writes a test suite for each score, with a test for each of the cases that they were marked on.
func WriteJUnit(w io.Writer, scores []Score, all []cases.Case) error {
	var sum junitSuite
	for _, s := range scores {
		sum.count(s)
	}
	out := bufio.NewWriter(w)
	// Jenkins's schema allows a count of skipped tests in each suite, but not here.
	fmt.Fprintf(out, `%s<testsuites name="tarpit test" tests="%d" failures="%d" errors="%d">`+"\n",
		xml.Header, sum.Tests, sum.Failures, sum.Errors)
	encoder := xml.NewEncoder(out)
	encoder.Indent("  ", "  ")
	for _, s := range scores {
		if err := encoder.Encode(s.suite(all)); err != nil {
			return err
		}
	}
	out.WriteString("\n</testsuites>\n")
	return out.Flush()
}

func (j *junitSuite) count(s Score) {
	j.Tests += s.Total
	j.Failures += len(s.passes) - s.Passed
	if s.Status == Interrupted {
		j.Skipped += s.Total - len(s.passes)
	} else {
		j.Errors += s.Total - len(s.passes)
	}
}

func (s Score) suite(all []cases.Case) junitSuite {
	suite := junitSuite{Name: text.Printable(s.title())}
	suite.count(s)
	for i, c := range s.CasesOr(all) {
		test := junitCase{Class: suite.Name, Name: caseTitle(i+1, c)}
		switch {
		case i >= len(s.passes) && s.Status == Interrupted:
			test.Skipped = newJUnitNote("interrupted")
		case i >= len(s.passes):
			test.Error = newJUnitNote(s.Error)
		case !s.passes[i]:
			test.Failure = newJUnitNote(cmp.Or(s.explained[i], fmt.Sprintf("failed; only the first %d failures are explained", maxExplained)))
		}
		suite.Cases = append(suite.Cases, test)
	}
	return suite
}
