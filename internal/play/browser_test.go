package play

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const adder = "1 DEB 1 2 3\n2 INC 2 1\n3 END\n"

// TestInChromium takes both forms of the playground through the same scenes.
func TestInChromium(t *testing.T) {
	browser := startChromium(t)
	for _, form := range []struct {
		name  string
		start func(*testing.T) (url string)
	}{
		{"served", func(t *testing.T) string { return startServer(t).URL() }},
		{"static", startHost},
	} {
		t.Run(form.name, func(t *testing.T) {
			url := form.start(t)
			for _, scene := range []struct {
				name string
				play func(tab)
			}{
				{"first visit", firstVisit}, {"editing", editing}, {"stepping", stepping}, {"endless", endlessRuns},
				{"sound", sound}, {"memory", memoryMachines}, {"exercise", exercise}, {"evolve", evolving},
				{"sharing", sharing}, {"storage", storage}, {"files", files},
				{"numbering", oneNumbering}, {"wrapping", wrapping}, {"graph", graphSizes}, {"phone", phone},
				{"guides", guides}, {"answers", answersFromLinks}, {"week", week},
			} {
				t.Run(scene.name, func(t *testing.T) { scene.play(openTab(t, browser, url)) })
			}
		})
	}
}

func register(name, part string) string { return fmt.Sprintf(`[data-register=%s] %s`, name, part) }

// write starts a new program for a machine.
func (p tab) write(machine, source string) {
	p.Helper()
	p.click(fmt.Sprintf(`#machines [value=%s]`, machine))
	p.click("#new")
	p.enter("#source", source)
}

func (p tab) runAtFullSpeed() {
	p.Helper()
	p.focus("#speed")
	p.press(kb.End)
	p.click("#run")
}

func firstVisit(p tab) {
	for _, size := range [][2]int64{{360, 640}, {390, 844}, {1280, 800}} {
		p.do(chromedp.EmulateViewport(size[0], size[1]))
		p.await(`["#run", ".bean"].map((s) => {
			const box = $(s).getBoundingClientRect();
			return $(s).contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
		})`, "true,true")
		p.await(`[document.documentElement.scrollWidth <= innerWidth, $("#check").checkVisibility()]`, "true,false")
	}
	p.await(`document.documentElement.scrollHeight <= innerHeight`, "true")
	p.await(`$$("button, input, select, textarea").filter((e) => !(e.ariaLabel || e.labels.length || e.textContent.trim())).map((e) => e.outerHTML)`, "")
	p.runAtFullSpeed()
	p.shows("#state", "Finished")

	theme := p.eval(`getComputedStyle(document.body).backgroundColor`)
	p.click("#theme")
	p.await(`getComputedStyle(document.body).backgroundColor !== `+quoted(theme), "true")
}

func editing(p tab) {
	p.write("rodrego", "1 INC 1 2\n2 DEP 1 3 3\n3 END")
	p.shows(`#editor .highlighted [data-line="2"] .wavy.error`, "DEP")
	p.mentions("#source-problems", "DEB")
	p.shows("#state", "Cannot run")
	p.click("#run") // which goes to the mistake
	p.press(kb.Delete + kb.Delete + kb.Delete + "DEB")
	p.shows("#source", "1 INC 1 2\n2 DEB 1 3 3\n3 END")
	p.counts("#editor .wavy.error", 0)
	p.press(kb.Enter, chromedp.ModifierCtrl)
	p.shows("#state", "Finished")
	p.shows("#steps", "3")

	p.enter("#source", "1 INC 1 2\n2 INC 1 9\n3 END")
	p.shows(`#editor .highlighted [data-line="2"] .wavy.warning:not(:first-child)`, "9")
	p.click("#run")
	p.shows("#state", "Stuck")
	p.counts(`#editor .highlighted [data-line="2"][data-current]`, 1)
}

func stepping(p tab) {
	p.write("rodrego", adder)
	p.enter(register("R1", "input"), "2")
	p.click(register("R1", ".box"))
	p.counts(register("R1", ".bean"), 3)
	p.shows("#total", "of 8")

	p.click("#step")
	p.press(".", chromedp.ModifierCtrl)
	p.counts(register("R2", ".bean"), 1)
	p.mentions("#status-text", "put a bean in R2")
	p.click("#back")
	p.counts(register("R2", ".bean"), 0)
	p.await(`[$("#editor .highlighted [data-current]").dataset.line, $("#flow [data-current]").dataset.place, $("[data-next]").dataset.register]`, "2,1,R2")

	// So many other sessions are made that the engine drops the page's.
	p.eval(`import("./js/engine.js").then(async ({ callEngine }) => {
		for (let i = 0; i < 128; i++) await callEngine("load", { work: { machine: "wentel", source: "NOP" } });
		window.crowded = true;
	})`)
	p.await(`window.crowded`, "true")
	p.click("#step")
	p.counts(register("R2", ".bean"), 1)

	p.focus("#timeline")
	p.press(kb.End)
	p.shows("#state", "Finished")
	p.shows(register("R2", "output"), "3")
	p.click("#reset")
	p.shows("#state", "Ready")

	// A breakpoint stays with its instruction when a line is put above it.
	p.click(`#editor [data-line="3"] .gutter`)
	p.enter("#source", "# one more line\n"+adder)
	p.runAtFullSpeed()
	p.shows("#state", "Breakpoint")
	p.shows("#steps", "7")

	p.enter(register("R1", "input"), "1"+strings.Repeat("0", 29)+"7")
	p.counts(register("R1", ".bean"), 0)
	p.click("#run")
	p.shows(register("R2", "output"), "1"+strings.Repeat("0", 29)+"7")
	p.enter("#steps", "10^20")
	p.press(kb.Enter)
	p.shows(register("R2", "output"), "5"+strings.Repeat("0", 19))
}

func sound(p tab) {
	p.eval(`(window.heard = [], OscillatorNode.prototype.start = new Proxy(OscillatorNode.prototype.start, {
		apply: (start, tone, at) => (heard.push(tone.frequency.value), start.apply(tone, at)),
	}))`)
	p.write("rodrego", "1 INC 1 2\n2 INC 1 3\n3 DEB 1 4 4\n4 DEB 2 5 5\n5 END")
	tunes := map[string]bool{}
	for step := 1; step <= 5; step++ {
		p.click("#step")
		p.shows("#steps", fmt.Sprint(step))
		tune := p.eval(`heard.splice(0)`)
		if (tune == "") != (step == 1) || tunes[tune] {
			p.Errorf("step %d sounded %q, after %v", step, tune, tunes)
		}
		tunes[tune] = true
		if step == 1 {
			p.click("#sound")
		}
	}
}

func endlessRuns(p tab) {
	p.write("rodrego", "1 INC 1 2\n2 INC 2 3\n3 DEB 2 2 4\n4 END")
	p.click("#run")
	p.shows("#state", "Never ends")
	p.counts("#editor [data-looping]", 2)
	const step = `Number($("#steps").value.replaceAll(",", ""))`
	p.await(step+" > 5", "true") // it goes on round
	p.runAtFullSpeed()           // which pauses it
	p.click("#reset")
	p.shows("#steps", "0")
	p.click("#run")
	p.await(step+" > 0", "true") // it has come to the proof of its loop
	p.await(step+" > 2 + "+p.eval(step), "true")
	p.shows("#run span", "Pause")

	p.write("reustmann", "L0O]")
	p.runAtFullSpeed()
	p.await(`$("#steps").value.length > 7`, "true")
	p.click("#run")
	p.settle()
	p.shows("#state", "Paused")
	steps := strings.ReplaceAll(p.eval(content("#steps")), ",", "")
	p.click("#back")
	p.await(`BigInt($("#steps").value.replaceAll(",", "")) + 1n`, steps)
}

func memoryMachines(p tab) {
	p.write("reustmann", "LIzHO]")
	p.enter("#input", "hi")
	p.enter("#size-length", "32")
	p.press(kb.Enter)
	p.counts("#memory td", 32)
	p.mentions("#machine-size", "L = 32")
	p.click("#listing button:nth-child(5)")
	p.runAtFullSpeed()
	p.shows("#state", "Breakpoint")
	p.shows("#stack li", "104 h")
	p.shows("#memory [data-written]", "SP104")
	p.shows("#editor .current", "O")
	p.click("#listing [aria-pressed=true]")
	p.click("#run")
	p.shows("#output", "hi")

	p.write("wentel", `.print "Hi"`)
	p.enter("#steps", "11")
	p.press(kb.Enter)
	p.shows("#output", "H")
	p.await(`$$("#bytes code").map((e) => e.textContent)`, "01001000,011·····")
	p.await(`$$("#memory td b").map((e) => e.textContent)`, "MP,EP")
}

func exercise(p tab) {
	p.click("#tab-exercises")
	p.mentions("#task-number", "Exercise 1 of")
	p.enter("#source", "1 DEB 1 2 3\n2 INC 2 3\n3 END") // moves one bean at most
	p.click("#check")
	p.mentions("#verdict", "Not yet")
	p.shows("#verdict dd", "R1=2")
	p.counts(register("R1", ".bean"), 2)
	p.click("#step")
	p.counts(register("R1", ".bean"), 1)

	p.enter("#source", adder)
	p.press(kb.Enter, chromedp.ModifierAlt)
	p.mentions("#verdict", "Solved")
	p.click("#next")
	p.mentions("#task-number", "Exercise 2 of")
	p.click("#course [data-solved]")
	p.click("#start-over")
	p.click("#undo")
	p.shows("#source", adder)
}

func evolving(p tab) {
	p.click("#tab-evolve")
	p.click(`#search-machines [value=rodrego]`)
	p.enter("#examples", "in1,out2\n1,2\n1,3\n")
	p.click("#search")
	p.counts(`#cases .highlighted [data-problem=error]`, 1)

	hopeless := "in1,out2\n"
	for n := range 40 {
		hopeless += fmt.Sprintf("%d,%d\n", n, (n*n*n*7919+n)%23)
	}
	p.enter("#examples", hopeless)
	p.click("#search")
	p.counts("#curve .trace", 1)
	p.click("#search")
	p.shows("#search-state", "Stopped")
	p.mentions("#samples", "wrong")

	p.click(`#search-machines [value=reustmann]`)
	p.click(`#search-kinds [value=values]`)
	p.enter("#examples", "input1,output1\n[],0\n[4],4\n[1 2],3\n[7 -2 9],14\n[30 1 1 5],37\n[2 8 3 6 1],20\n[9 9 1 4 2 70],95\n")
	p.enter("#seed", "1")
	p.click("#search")
	p.mentions("#figures", "ints:int")
	p.mentions("#search-status-text", "even the largest")
	p.mentions("#best-title", "outline")

	p.click(`#search-machines [value=wentel]`)
	p.click(`#search-kinds [value=target]`)
	p.enter("#target", "Hi")
	p.click("#search")
	p.shows("#search-state", "Solved")
	p.await(`$("#curve").ariaLabel.includes("100%")`, "true")
	best := p.eval(content("#best"))
	p.click("#open-best")
	p.shows("#source", best)
	p.runAtFullSpeed()
	p.shows("#output", "Hi")
}
