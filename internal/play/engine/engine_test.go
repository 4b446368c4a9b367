package engine

import (
	"context"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/tarpit/tarpit/internal/play/catalog"
	"github.com/tarpit/tarpit/internal/tools/gallery"
	"github.com/tarpit/tarpit/internal/vm"
)

const adder = "1 DEB 1 2 3\n2 INC 2 1\n3 END\n"

type fields = map[string]any

// A client talks to an Engine in JSON, as a page does.
type client struct {
	*testing.T
	*Engine
}

func newClient(t *testing.T) client {
	offered, err := catalog.Load(t.Context(), "", nil)
	if err != nil {
		t.Fatal(err)
	}
	c := client{t, New(offered)}
	t.Cleanup(c.Close)
	return c
}

func exchange[T any](ctx context.Context, c client, op string, f fields) (T, *apiError) {
	c.Helper()
	f["op"] = op
	body, _ := json.Marshal(f)
	var response struct {
		Result T
		Error  *apiError
	}
	if err := json.Unmarshal(c.Handle(ctx, body), &response); err != nil {
		c.Fatal(err)
	}
	return response.Result, response.Error
}

func ask[T any](c client, op string, f fields) T {
	c.Helper()
	result, p := exchange[T](c.Context(), c, op, f)
	if p != nil {
		c.Fatalf("%s was refused: %+v", op, *p)
	}
	return result
}

// refuses checks the code of an error, and a part of its message.
func (c client) refuses(op string, f fields, want code, message string) apiError {
	c.Helper()
	_, p := exchange[any](c.Context(), c, op, f)
	if p == nil || p.Code != want || !strings.Contains(p.Message, message) {
		c.Fatalf("%s gave %+v; want the code %s and %q", op, p, want, message)
	}
	return *p
}

func TestBadRequests(t *testing.T) {
	c := newClient(t)
	for body, want := range map[string]string{
		"":                                `"invalid"`,
		"[]":                              `"invalid"`,
		`{"op":7}`:                        `"invalid"`,
		`{"op":"read","name":"go.mod"}`:   `there is no operation`,
		`{"op":"goto","session":"other"}`: `"gone"`,
		strings.Repeat(" ", MaxRequest+1): `"too-large"`,
	} {
		if got := string(c.Handle(t.Context(), []byte(body))); !strings.Contains(got, want) {
			t.Errorf("%.40q gave %s; want %s", body, got, want)
		}
	}
}

func TestEveryExampleAndExerciseLoads(t *testing.T) {
	c := newClient(t)
	all := ask[struct {
		contents
		Machines []struct{ Name string } `json:"machines"`
	}](c, "contents", fields{})
	if first := all.Examples[0]; first.ID != gallery.FirstExample || len(first.Project.Registers) == 0 || all.Machines[0].Name != first.Project.Machine {
		t.Errorf("a first visit shows %s with the registers %v", first.ID, first.Project.Registers)
	}
	for _, e := range all.Examples {
		c.load(e.Project)
	}
	for _, e := range all.Exercises {
		c.load(e.Project)
		if e.Title == "" || e.Task == "" || strings.Contains(e.Task, "# ") {
			t.Errorf("%s has the title %q and the task %q", e.ID, e.Title, e.Task)
		}
	}
}

func TestFieldsFollowFromADeclaration(t *testing.T) {
	info := vm.Info{Name: "toy", Keywords: "UP|DOWN", Comments: []string{";"}, Options: vm.OptionList{
		{Name: "height", Kind: vm.Number, Hint: "floors"}, {Name: "quiet", Kind: vm.Switch}, {Name: "keys", Kind: vm.Input},
	}}
	got, _ := json.Marshal(describe(info))
	for _, want := range []string{
		`"options":["height","quiet","keys"]`, `"keywords":"UP|DOWN","comments":[";"]`,
		`"sizes":[{"name":"height","label":"height","hint":"floors"}]`, `"readsInput":true`,
	} {
		if !strings.Contains(string(got), want) {
			t.Errorf("%s lacks %s", got, want)
		}
	}
}

func TestEveryPresetStartsASearch(t *testing.T) {
	c := newClient(t)
	presets := c.contents().Presets
	if len(presets) == 0 {
		t.Fatal("there are no presets")
	}
	for _, p := range presets {
		started := ask[progress](c, "search", fields{"goal": p})
		ask[any](c, "close", fields{"session": started.Session})
	}
}

func TestATimeoutIsExplained(t *testing.T) {
	if got := string(ErrorResponse(context.DeadlineExceeded)); !strings.Contains(got, "took longer") {
		t.Errorf("got %s", got)
	}
}

// FuzzHandle also moves whatever session or search a request has made.
func FuzzHandle(f *testing.F) {
	for _, seed := range []string{
		`{"op":"load","work":{"machine":"rodrego","source":"1 DEB 1 2 3\n2 INC 2 9\n3 END","registers":{"1":"3"}},"steps":"2","breaks":["2"]}`,
		`{"op":"load","work":{"machine":"reustmann","source":"LIzHO]","input":"a\\x01","sizes":{"length":16,"width":6}},"steps":"1e3"}`,
		`{"op":"load","work":{"machine":"wentel","source":"a: OUT1\nJEQ 0, a","sizes":{"cells":16,"word-size":4}},"breaks":["a"]}`,
		`{"op":"open","name":"a.rm","data":"//5JAA0ATwA=","machine":"rodrego"}`,
		`{"op":"share","work":{"machine":"rodrego","name":"<b>","breaks":[1]}}`,
		`{"op":"unshare","link":"v1.eJyqVspNTM7IzEtVslIqyk8pSk3PV6oFBAAA__9Sggep"}`,
		`{"op":"mark","work":{"machine":"rodrego","source":"1 END","exercise":"01-move"},"from":1}`,
		`{"op":"mark","work":{"machine":"wentel","source":"NOP","task":{"cases":"output\nH"}}}`,
		`{"op":"review","draft":{"machine":"rodrego","title":"T","start":"1 END","cases":"in1,out1\n1,2","hidden":"out2\n1","solution":"1 INC 1 1"}}`,
		`{"op":"unpack","files":[{"name":"a/task.md","data":"IyBU"},{"name":"a/start.rm"},{"name":"a/cases.csv"}]}`,
		`{"op":"search","goal":{"machine":"wentel","target":"H","seed":"1"}}`,
		`{"op":"search","goal":{"machine":"rodrego","cases":"in1,out2\n1,2\n2,4"}}`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		c := newClient(t)
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		defer cancel()
		var response struct {
			Result json.RawMessage
			Error  *apiError
		}
		answer := c.Handle(ctx, body)
		if err := json.Unmarshal(answer, &response); err != nil || (response.Result == nil) == (response.Error == nil) {
			t.Fatalf("%s is neither a result nor an error", answer)
		}
		var made struct{ Session string }
		var r request
		if json.Unmarshal(response.Result, &made) != nil || json.Unmarshal(body, &r) != nil {
			return
		}
		for _, op := range []string{"run", "goto", "progress"} {
			exchange[any](ctx, c, op, fields{"session": made.Session, "steps": r.Steps, "breaks": r.Breaks})
		}
	})
}
