package play

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/chromedp/cdproto/browser"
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

	// What version 1 has stored must open for good, whatever lies damaged beside it.
	sample, err := os.ReadFile("testdata/storage-v1.json")
	if err != nil {
		p.Fatal(err)
	}
	p.eval(`(localStorage.clear(), Object.entries(` + string(sample) + `).map(([key, value]) => localStorage.setItem(key, JSON.stringify(value))))`)
	p.eval(`localStorage.setItem("tarpit:1:work:mine/damaged", "{")`)
	p.reload()
	p.shows("#name", "Echo")
	p.shows("#input", `hi\n`)
	p.mentions("#machine-size", "L = 64")
	p.shows("#speed-text", "full")
	p.await(`[document.documentElement.dataset.theme, $("#sound").checked, $("#target").value]`, "dark,true,Yo")
	p.click("#tab-exercises")
	p.shows("#source", adder)
	p.counts(register("R1", ".bean"), 6)
	p.counts(`#course [data-solved], #editor [data-break][data-line="2"]`, 2)
}

func files(p tab) {
	folder := p.TempDir()
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("# café\r\n" + strings.ReplaceAll(adder, "\n", "\r\n"))
	open := func(name, content string) {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			p.Fatal(err)
		}
		p.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{filepath.Join(folder, name)}))
	}
	open("from notepad.txt", utf16)
	p.shows("#source", "# café\n"+adder)
	open("start.values", "1 5\n")
	p.counts(register("R1", ".bean"), 5)
	open("huge.rgo", strings.Repeat(adder, 20_000))
	p.mentions("#notice", "larger than")

	_, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: "allow", DownloadPath: folder, BrowserContextID: chromedp.FromContext(p.ctx).BrowserContextID,
	})
	if err != nil {
		p.Fatal(err)
	}
	p.press("s", chromedp.ModifierCtrl)
	p.awaitValue("the saved file", "# café\n"+adder, func() string {
		saved, _ := os.ReadFile(filepath.Join(folder, "from-notepad.rgo"))
		return string(saved)
	})
}
