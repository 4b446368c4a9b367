package cluster

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
)

// oneStream puts every client in an account that may have one stream.
const oneStream = `
accounts { lab { jetstream { max_streams: 1 }, users [{ user: one, password: one }] } }
no_auth_user: one`

// configured returns the options of a server with JetStream and more, in the server's own language.
func configured(t *testing.T, config string) *server.Options {
	options := must(server.ProcessConfigFile(save(t, []byte(config))))
	options.JetStream = true
	return options
}

// orphan leaves a queue as a killed coordinator does.
func orphan(t *testing.T, l *client) {
	t.Helper()
	q := newQueue()
	if err := errors.Join(l.create(t.Context(), q), l.conn.Publish(q.ticket(1), nil)); err != nil {
		t.Fatal(err)
	}
}

func TestDeadSearchGivesUpTheOnlyStream(t *testing.T) {
	t.Parallel()
	url := serve(t, configured(t, oneStream)).ClientURL()
	orphan(t, observer(t, url))
	c, _ := coordinate(t, Config{URL: url, Threads: 1, Run: reverse})
	submit(t, c, []byte("abc"))()

	_, err := Coordinate(t.Context(), Config{URL: url, Note: func(string) {}})
	wantError(t, err, "as many streams as it may")
	submit(t, c, []byte("still alive"))()
}

func TestDeadSearchesAreSweptDespiteAListener(t *testing.T) {
	t.Parallel()
	for name, sweep := range map[string]func(*testing.T, string){
		"by a worker": func(t *testing.T, url string) { work(t, Config{URL: url}) },
		"by a search": func(t *testing.T, url string) {
			c, _ := coordinate(t, Config{URL: url})
			c.Close()
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url := plainServer(t)
			l := observer(t, url)
			must(l.conn.Subscribe("tarpit.>", func(*nats.Msg) {}))
			orphan(t, l)
			sweep(t, url)
			waitFor(t, "the queue to go", func() bool { return countQueues(t, l) == 0 })
		})
	}
}

// permitted starts a server that lets the user "some" use only the given subjects, and the user "all" any.
func permitted(t *testing.T, subjects []string) (some, all string) {
	list := `["` + strings.Join(subjects, `", "`) + `"]`
	address := serve(t, configured(t, fmt.Sprintf(`authorization { users [
		{ user: all, password: all }
		{ user: some, password: some, permissions { publish: %s, subscribe: %[1]s } }
	] }`, list))).Addr().String()
	return "some:some@" + address, "all:all@" + address
}

func TestTheListedSubjectsAreEnough(t *testing.T) {
	t.Parallel()
	url, _ := permitted(t, strings.Fields(neededSubjects))
	c, coordinator := coordinate(t, Config{URL: url})
	worker := work(t, Config{URL: url})
	submit(t, c, []byte("abc"))()
	submit(t, c, []byte("def"))()
	if said := coordinator.String() + worker.String(); strings.Contains(said, "Warning") {
		t.Error(said)
	}
}

func TestAForbiddenSubjectEndsTheCommand(t *testing.T) {
	t.Parallel()
	for i, missing := range strings.Fields(neededSubjects) {
		t.Run(missing, func(t *testing.T) {
			t.Parallel()
			some, all := permitted(t, slices.Delete(strings.Fields(neededSubjects), i, i+1))
			reason := `to "` + strings.TrimSuffix(missing, ">")

			c, err := Coordinate(t.Context(), Config{URL: some, Threads: 1, Run: reverse, Note: func(string) {}, Measure: func([]byte) uint64 { return 1 }})
			if err == nil {
				for err == nil {
					err = c.Execute(t.Context(), nil, func([]byte) error { return nil })
				}
				c.Close()
			}
			wantError(t, err, reason)

			c, _ = coordinate(t, Config{URL: all})
			submit(t, c, []byte("abc"))
			wantTurnedAway(t, Config{URL: some}, reason)
		})
	}
}
