package graph

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tarpit/tarpit/internal/machines"
	"github.com/tarpit/tarpit/internal/tools/gallery"
	"github.com/tarpit/tarpit/internal/vm"
)

func load(t testing.TB, name, src string) vm.Program {
	t.Helper()
	p, err := machines.All().Load(name, []byte(src), vm.Options{})
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, src)
	}
	return p
}

func layoutOf(t testing.TB, p vm.Program) *layout {
	t.Helper()
	l, err := layOut(p.(vm.HasFlow).Flow())
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// randomRodRego returns n lines whose jumps go up to reach lines away.
func randomRodRego(r *rand.Rand, n, reach int) string {
	var src strings.Builder
	label := func(i int) string { return strings.Repeat("x", i*i%7) + fmt.Sprint(i) }
	for i := range n {
		near := func() string { return label(min(max(i+r.IntN(2*reach+1)-reach, 0), n)) }
		switch r.IntN(5) {
		case 0:
			fmt.Fprintln(&src, label(i), "INC", r.IntN(200), near())
		case 1:
			fmt.Fprintln(&src, label(i), "INC", r.IntN(9), label(i+1))
		default:
			fmt.Fprintln(&src, label(i), "DEB", r.IntN(9), near(), label(i+1))
		}
	}
	fmt.Fprintln(&src, label(n), "END")
	return src.String()
}

func randomReustmann(r *rand.Rand, n int) string {
	const words = "IOD+.ZZzz=>L]BbTT12H"
	src := make([]byte, n)
	for i := range src {
		src[i] = words[r.IntN(len(words))]
	}
	return string(src)
}

// firstOverlap returns the first thing in a layout that covers something else, or "".
func firstOverlap(l *layout) string {
	var labels []label
	for _, e := range l.edges {
		if e.when.text != "" {
			labels = append(labels, e.when)
		}
		if gap := e.to.distance(box{at: e.tip}); !(gap > 0 && gap < 2) {
			return fmt.Sprintf("the arrow to %q ends %v from it", e.to.Label, gap)
		}
		for _, n := range l.nodes {
			if n.touches(e.line) {
				return fmt.Sprintf("the arrow from %q to %q runs through %q", e.from.Label, e.to.Label, n.Label)
			}
		}
	}
	for i, n := range l.nodes {
		if n.label.text != "" {
			labels = append(labels, n.label)
		}
		for _, other := range l.nodes[:i] {
			if n.overlaps(other.box) {
				return fmt.Sprintf("the nodes %q and %q overlap", n.Label, other.Label)
			}
		}
	}
	for i, a := range labels {
		for _, b := range labels[:i] {
			if a.overlaps(b.box) {
				return fmt.Sprintf("the labels %q and %q overlap", a.text, b.text)
			}
		}
		for _, n := range l.nodes {
			if n.distance(a.box) < 0 {
				return fmt.Sprintf("the label %q covers the node %q", a.text, n.Label)
			}
		}
	}
	return ""
}

func (n *node) touches(c curve) bool {
	for _, part := range c {
		hull := box{at: part[0]}.joined(box{at: part[1]}).joined(box{at: part[2]}).joined(box{at: part[3]})
		if !hull.overlaps(n.box) {
			continue
		}
		for p := range (curve{part}).points(3) {
			if n.distance(box{at: p}) < -0.5 {
				return true
			}
		}
	}
	return false
}

func TestNothingCoversAnything(t *testing.T) {
	for seed := range uint64(16) {
		r := rand.New(rand.NewPCG(seed, 0))
		for name, src := range map[string]string{
			"a.rgo": randomRodRego(r, 1+r.IntN(24), 1+r.IntN(10)),
			"a.rm":  randomReustmann(r, 1+r.IntN(30)),
		} {
			if found := firstOverlap(layoutOf(t, load(t, name, src))); found != "" {
				t.Errorf("seed %d: %s in:\n%s", seed, found, src)
			}
		}
	}
}

func TestCourseIsDrawnWithNoCrossing(t *testing.T) {
	// The exit of the inner loop passes the lane on which that loop returns.
	nested := gallery.Exercise{Title: "nested", Solution: "1 DEB 1 2 9\n2 DEB 2 3 7\n3 DEB 3 4 6\n4 INC 4 5\n5 INC 5 3\n6 DEB 5 10 2\n7 DEB 4 8 1\n8 INC 2 7\n9 END\n10 INC 3 6"}
	for _, exercise := range append(gallery.Course(), nested) {
		l := layoutOf(t, load(t, "a.rgo", exercise.Solution))
		if found := firstOverlap(l); found != "" {
			t.Errorf("%s: %s", exercise.Title, found)
		}
		for i, a := range l.edges {
			for _, b := range l.edges[:i] {
				if a.line.crosses(b.line) {
					t.Errorf("%s: the arrows from %s and %s cross", exercise.Title, a.from.Label, b.from.Label)
				}
			}
		}
	}
}

func TestSimpleLoopStandsBesideTheSpine(t *testing.T) {
	l := layoutOf(t, load(t, "a.rgo", "1 DEB 1 2 3\n2 INC 2 1\n3 END"))
	start, deb, inc, end := l.nodes[0].at, l.nodes[1].at, l.nodes[2].at, l.nodes[3].at
	if start.x != deb.x || deb.x != end.x || start.y >= deb.y || deb.y >= end.y || inc.y != deb.y || inc.x <= deb.x {
		t.Errorf("the nodes are at %v, %v, %v and %v", start, deb, inc, end)
	}
}

func TestSolverFindsTheLeastCost(t *testing.T) {
	type constraint struct{ a, b, gap, under, over int }
	const numbers, span = 4, 13
	for seed := range uint64(40) {
		r, s := rand.New(rand.NewPCG(seed, 1)), newSolver([]int{0, 2, 4, 6})
		constraints := []constraint{{0, 1, 2, forbidden, 1}, {1, 2, 1, forbidden, 1}, {2, 3, 2, forbidden, 1}}
		for range 4 {
			constraints = append(constraints, constraint{r.IntN(numbers), r.IntN(numbers), r.IntN(4), r.IntN(9), r.IntN(9)})
		}
		cost := func(x []int) (sum int64) {
			for _, t := range constraints {
				off := int64(x[t.b] - x[t.a] - t.gap)
				sum += max(-off*int64(t.under), off*int64(t.over))
			}
			return sum
		}
		for _, t := range constraints {
			s.constrain(t.a, t.b, t.gap, t.under, t.over)
		}
		got := cost(s.solve())
		for i := range span * span * span {
			if x := []int{0, i % span, i / span % span, i / span / span}; cost(x) < got {
				t.Fatalf("seed %d: %v costs %d, less than the %d of %v", seed, x, cost(x), got, s.value)
			}
		}
	}
}

func FuzzLayout(f *testing.F) {
	f.Add(uint64(1), uint8(12), uint8(3))
	f.Fuzz(func(t *testing.T, seed uint64, n, reach uint8) {
		r := rand.New(rand.NewPCG(seed, 0))
		for name, src := range map[string]string{"a.rgo": randomRodRego(r, int(n%40), int(reach%40)), "a.rm": randomReustmann(r, int(n%60))} {
			if found := firstOverlap(layoutOf(t, load(t, name, src))); found != "" {
				t.Errorf("%s in:\n%s", found, src)
			}
		}
	})
}

func BenchmarkSVG(b *testing.B) {
	for _, size := range [][2]int{{40, 5}, {400, 20}, {maxNodes - 1, 20}, {400, 400}} {
		p := load(b, "a.rgo", randomRodRego(rand.New(rand.NewPCG(1, 0)), size[0], size[1]))
		b.Run(fmt.Sprintf("lines=%d/reach=%d", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				if _, err := Draw(p, SVG, ""); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
