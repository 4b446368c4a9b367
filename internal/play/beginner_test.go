package play

import (
	"fmt"
	"strings"

	"github.com/chromedp/chromedp"

	"github.com/tarpit/tarpit/internal/tools/gallery"
)

// The scenes of TestInChromium about what a beginner must be able to see.

// isSeen is the expression for whether the middle of an element is in the window, with nothing of another card over it.
func isSeen(selector string) string {
	return fmt.Sprintf(`((e) => {
		const box = e?.getBoundingClientRect();
		return !!box && e.closest(".card").contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
	})($(%s))`, quoted(selector))
}

func (p tab) openCalculator() {
	p.click("#tab-exercises")
	p.click("#course button:last-child")
	p.enter("#source", gallery.Read("course/10-calculator/solution.rgo"))
}

func oneNumbering(p tab) {
	p.write("rodrego", "# a comment\n\n\n"+adder)
	p.await(`$$("#editor .gutter").map((e) => e.textContent).join("")`, "")
	p.click("#step")
	p.mentions("#status-text", "Line 1 found R1 empty. Next is line 3")
	p.click(`#editor [data-line="5"] .gutter`)
	p.await(`$("#flow [data-break] .label").textContent`, "2")
	p.enter("#source", "# a comment\n\n\n1 DEP 1 2 3  # oops\n")
	p.shows("#source-problems code", "1 DEP 1 2 3")
	p.await(`$("#source-problems").textContent.includes("4")`, "false")
	p.enter("#source", "# no labels\nDEB 1 2 3\nINC 2 1\nEND")
	p.await(`$$("#editor .gutter").map((e) => e.textContent.replace(/\D/g, ""))`, ",1,2,3")
	p.mentions("#source-problems", "use the tarpit command with --count-from")
}

func wrapping(p tab) {
	const sameHeight = `Math.abs($("#source").scrollHeight - $("#editor .highlighted").offsetHeight) <= 1 && $("#source").scrollWidth === $("#source").clientWidth`
	p.await(`$$(".page textarea").filter((e) => getComputedStyle(e).font !== getComputedStyle(e.parentElement).font).map((e) => e.id)`, "")
	var source strings.Builder
	for n := range 350 {
		fmt.Fprintf(&source, "%d INC 1 %d\t# %s%s\n\n", n, n+1, strings.Repeat("a long-ish comment ", n%9), strings.Repeat("x", n%140))
	}
	p.write("rodrego", source.String()+"350 END")
	for _, width := range []int64{1366, 390} {
		p.do(chromedp.EmulateViewport(width, 768))
		p.await(sameHeight, "true")
		p.runAtFullSpeed()
		p.shows("#state", "Finished")
		p.await(isSeen(`#editor [data-line="701"][data-current]`), "true")
		p.await(sameHeight, "true")
	}
}

func graphSizes(p tab) {
	const fits = `$("#flow").scrollHeight <= $("#flow").clientHeight && $("#flow").scrollWidth <= $("#flow").clientWidth`
	const width = `$("#flow svg").getBoundingClientRect().width`
	p.do(chromedp.EmulateViewport(1366, 768))
	p.openCalculator()
	p.await(fits, "true")
	small := p.eval(width)
	p.click("#zoom-in")
	p.await(fits, "false")
	p.click("#zoom-fit")
	p.await(width, small)
	p.click("#enlarge")
	p.await(width+" > 2 * "+small+" && "+isSeen("#flow [data-current] .shape"), "true")
	p.click("#step")
	p.shows("#steps", "1")
	p.click("#enlarge")
	p.await(width, small)
}

func phone(p tab) {
	p.do(chromedp.EmulateViewport(390, 664))
	p.openCalculator()
	for range 6 {
		p.click("#step")
		p.settle()
		p.await(fmt.Sprintf("[%s, %s]", isSeen("#editor [data-current]"), isSeen("[data-next] .box")), "true,true")
	}
	p.enter(register("R1", "input"), "20")
	p.await(`$$(".box-header b, .start button").filter((e) => e.scrollWidth > e.clientWidth).map((e) => e.textContent)`, "")
	p.await(`document.documentElement.scrollWidth <= innerWidth`, "true")
}

func guides(p tab) {
	p.write("reustmann", "0.O")
	p.click("#step")
	p.mentions("#status-text", "INC, which adds 1 to b")
	p.click("#guide")
	p.mentions("#guide-text", "Pops b, and prints it.")
	p.click("#guide-dialog button")
	p.write("wentel", "NOP")
	p.click("#guide")
	p.mentions("#guide-text", "Prints a 0 bit.")
}

func answersFromLinks(p tab) {
	const half = "1 DEB 1 2 3\n2 INC 2 3\n3 END\n"
	p.click("#tab-exercises")
	starter := p.shareLink()
	p.enter("#source", half)
	begun := p.shareLink()

	other := p.anotherBrowser(begun)
	other.enter("#source", adder)
	other.click("#check")
	other.counts("#course [data-solved]", 1)
	other.click("#next")
	other.click("#course [data-solved]")
	other.shows("#source", adder)
	other.visit(starter)
	other.shows("#source", adder)

	// Someone else's answer replaces nothing.
	p.visit(other.shareLink())
	p.shows("#source", adder)
	p.eval(`($("#answers").selectedIndex = 0, $("#answers").dispatchEvent(new Event("change")))`)
	p.shows("#source", half)
}
