package feedback

import (
	"html"
	"math/big"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/base/cases"
	"github.com/tarpit/tarpit/internal/base/link"
	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/tools/mark"
	"github.com/tarpit/tarpit/internal/tools/mark/handin"
)

func TestPage(t *testing.T) {
	const source = "# <script>\n<b> DEB 1 2 3\n2 INC 3 <b>\n3 END\n"
	file, _ := cases.Parse([]byte("name,in1,out2\n<i>,0,0\nthree,3,3\n"))
	class := mark.Class{Machines: machines.All(), Cases: file, MaxSteps: big.NewInt(100), Detailed: true}
	work := handin.Work{Where: "<u>.rgo", Source: []byte(source), Machine: machines.All().ByExtension(".rgo")}
	score := class.MarkStudent(t.Context(), handin.Student{Name: "<img>\u202e", Label: "<img>", Work: work})

	w, _ := NewWriter("https://example.org/play/#old")
	var out strings.Builder
	if err := w.Write(&out, score, file.Cases); err != nil {
		t.Fatal(err)
	}
	page := out.String()
	for _, markup := range []string{"<script>", "<b>", "<i>", "<u>", "<img>", "\u202e"} {
		if strings.Contains(page, markup) {
			t.Errorf("%q got through", markup)
		}
	}
	for _, want := range []string{"Passed 1 of 2", "<svg", "✓ passed", "✗ wanted R2=3, got R2=0"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	fragment := regexp.MustCompile(`href="https://example.org/play/#([^"]*)"`).FindStringSubmatch(page)[1]
	if project, err := link.Read(html.UnescapeString(fragment)); err != nil || project.Source != source || project.Registers["1"] != "3" {
		t.Errorf("the link holds %+v, %v", project, err)
	}
}

func TestNoNameChoosesAPath(t *testing.T) {
	w, _ := NewWriter("http://localhost/")
	seen := map[string]bool{}
	for _, name := range []string{"../../x", "/etc/x", `..\x`, "C:x", "..", "nul", "Ann", "ann", "ann 2", "a\x00\n", strings.Repeat("李", 500)} {
		file := w.FileName(mark.Score{Student: name, Name: name, StudentID: "../"})
		if !filepath.IsLocal(file) || strings.ContainsAny(file, "/\\:\x00\n") || len(file) > 255 || seen[strings.ToLower(file)] {
			t.Errorf("%q is written to %q", name, file)
		}
		seen[strings.ToLower(file)] = true
	}
}

func TestThePlaygroundIsOnTheWeb(t *testing.T) {
	for _, address := range []string{"javascript:alert(1)", "example.org", "https://"} {
		if _, err := NewWriter(address); err == nil {
			t.Errorf("%q was accepted", address)
		}
	}
}
