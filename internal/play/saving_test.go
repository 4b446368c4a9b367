package play

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/chromedp/chromedp"
	"golang.org/x/text/encoding/unicode"
)

// The scenes of TestInChromium in which programs are shared, stored, opened and saved.

func (p tab) shareLink() string {
	p.Helper()
	p.click("#share")
	p.await(`$("#share-dialog").open`, "true")
	p.click("#share-dialog footer button:last-child")
	return p.eval(content("#link"))
}

func (p tab) choose(name string) {
	p.Helper()
	p.eval(`($$("#programs option").find((o) => o.text === ` + quoted(name) + `).selected = true, $("#programs").dispatchEvent(new Event("change")))`)
}

func sharing(p tab) {
	const label, markup = `<img/src=x/class=planted>`, `</textarea><img src=x class=planted onerror="document.title='run'">`
	source := "# " + markup + "\n" + label + " DEB 1 " + label + " <b>\n<b> END\n"
	p.write("rodrego", source)
	p.enter("#name", markup)
	p.enter(register("R1", "input"), "12345678901234567890123")
	labels := p.shareLink()
	p.write("reustmann", "LIzHO]")
	p.enter("#input", markup)
	output := p.shareLink()

	p.eval(`localStorage.clear()`)
	p.visit(p.url)
	p.enter("#source", adder)
	mine := p.eval(content("#name"))

	p.visit(labels)
	p.shows("#source", source)
	p.shows("#name", markup)
	p.shows(register("R1", "output"), "12345678901234567890123")
	p.click("#step")
	p.mentions("#status-text", label)
	p.mentions("#flow", "<b>")
	p.counts(".planted, #flow b", 0)
	p.choose(mine)
	p.shows("#source", adder)

	p.eval(`location.href = ` + quoted(output)) // with the page open
	p.shows("#input", markup)
	p.click("#notice button")
	p.runAtFullSpeed()
	p.shows("#output", markup)
	p.counts(".planted", 0)
	p.await(`[document.title, location.hash]`, "Tarpit playground,")

	for link, message := range map[string]string{labels[:len(labels)-9]: "damaged", labels + strings.Repeat("A", 200_000): "holds more"} {
		p.eval(`location.href = ` + quoted(link))
		p.mentions("#notice", message)
		p.shows("#source", "LIzHO]")
	}
}

func storage(p tab) {
	example := p.eval(content("#name"))
	p.enter("#source", adder)
	p.enter(register("R1", "input"), "4")
	p.reload()
	p.shows("#source", adder)
	p.counts(register("R1", ".bean"), 4)
	p.shows("#name", example+" (my copy)")
	p.choose(example)
	p.await(`$("#source").value !== `+quoted(adder), "true")

	// What each version has stored must open for good, whatever lies damaged beside it.
	p.restore("testdata/storage-v1.json")
	p.shows("#name", "Echo")
	p.shows("#input", `hi\n`)
	p.mentions("#machine-size", "L = 64")
	p.shows("#speed-text", "full")
	p.await(`[document.documentElement.dataset.theme, $("#sound").checked, $("#target").value]`, "dark,true,Yo")
	p.click("#tab-exercises")
	p.shows("#source", adder)
	p.counts(register("R1", ".bean"), 6)
	p.counts(`#course [data-solved], #editor [data-break][data-line="2"]`, 2)

	p.restore("testdata/storage-v2.json")
	p.shows("#draft-hidden", "input,output\nxyz,xyz\n")
	p.shows("#draft-status", "1 open case and 1 hidden. Your solution passes them all.")
	p.click("#tab-exercises")
	p.shows("#task-text", "Twice as many.")
	p.shows("#course [data-solved]", "Double")
	p.mentions("#answers", "Student Two’s answer")
	p.click("#check")
	p.mentions("#verdict", "all 2 cases right")
	p.click("#hand-in")
	p.shows("#author", "Student One")
}

// restore starts the page with a sample of storage, and some damaged records.
func (p tab) restore(path string) {
	sample, err := os.ReadFile(path)
	if err != nil {
		p.Fatal(err)
	}
	p.eval(`(localStorage.clear(), Object.entries(` + string(sample) + `).map(([key, value]) => localStorage.setItem(key, JSON.stringify(value))))`)
	p.eval(`Object.assign(localStorage, {"tarpit:1:work:mine/damaged": "{", "tarpit:2:handout:damaged": "[]", "tarpit:2:draft:damaged": '{"title":1}'})`)
	p.reload()
}

func files(p tab) {
	folder := p.TempDir()
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("# café\r\n" + strings.ReplaceAll(adder, "\n", "\r\n"))
	open := func(name, content string) {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			p.Fatal(err)
		}
		p.upload("#file", filepath.Join(folder, name))
	}
	open("from notepad.txt", utf16)
	p.shows("#source", "# café\n"+adder)
	open("start.values", "1 5\n")
	p.counts(register("R1", ".bean"), 5)
	open("huge.rgo", strings.Repeat(adder, 20_000))
	p.mentions("#notice", "larger than")

	downloads := p.downloadTo()
	p.press("s", chromedp.ModifierCtrl)
	if saved, _ := os.ReadFile(p.downloaded(downloads, "from-notepad.rgo")); string(saved) != "# café\n"+adder {
		p.Errorf("the saved file holds %q", saved)
	}
}
