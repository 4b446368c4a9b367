package cluster

import (
	"cmp"
	"context"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// A client is a connection to a server. It reconnects by itself for as long as it
// takes, and ends only when it is closed or the server does not admit it or its subjects.
type client struct {
	conn *nats.Conn
	js   jetstream.JetStream
	url  string // with no secret in it

	ctx context.Context // ends with the client; its cause says why
	end context.CancelCauseFunc
}

// dial connects to the server at cfg.URL.
func dial(cfg Config) (*client, error) {
	public, err := publicURL(cfg.URL)
	if err != nil {
		return nil, err
	}
	if err := cfg.checkKeyPair(); err != nil {
		return nil, err
	}
	token, err := cfg.token()
	if err != nil {
		return nil, err
	}
	options := []nats.Option{nats.Token(token)}
	if cfg.Creds != "" {
		options = append(options, nats.UserCredentials(cfg.Creds))
	}
	if cfg.CA != "" {
		options = append(options, nats.RootCAs(cfg.CA))
	}
	if cfg.Cert != "" {
		options = append(options, nats.ClientCert(cfg.Cert, cfg.Key))
	}
	return connect(cfg, public, options...)
}

func connect(cfg Config, public string, options ...nats.Option) (*client, error) {
	ctx, end := context.WithCancelCause(context.Background())
	events := &connectionEvents{cfg: cfg, url: public, end: end}
	conn, err := nats.Connect(cfg.URL, append(options,
		nats.Name("tarpit"),
		nats.Timeout(requestTimeout),
		nats.MaxReconnects(-1),
		nats.ReconnectWait(heartbeat/2),
		nats.ReconnectBufSize(-1), // buffer nothing while disconnected, since every message is retried
		nats.PingInterval(2*requestTimeout),
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(events.disconnected),
		nats.ReconnectErrHandler(events.reconnectFailed),
		nats.ReconnectHandler(events.reconnected),
		nats.ClosedHandler(events.closed),
		nats.ErrorHandler(events.failed),
	)...)
	if err != nil {
		end(nil)
		return nil, explain(public, err)
	}
	js, err := jetstream.New(conn, jetstream.WithDefaultTimeout(requestTimeout))
	if err != nil {
		conn.Close()
		end(nil)
		return nil, err
	}
	return &client{conn: conn, js: js, url: public, ctx: ctx, end: end}, nil
}

// bind returns a context that ends with ctx or with the client.
func (c *client) bind(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	stop := context.AfterFunc(c.ctx, func() { cancel(context.Cause(c.ctx)) })
	return ctx, func() {
		stop()
		cancel(nil)
	}
}

// serverAnswers reports whether a message gets to the server and back.
func (c *client) serverAnswers(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	return c.conn.IsConnected() && c.conn.FlushWithContext(ctx) == nil
}

// explain is the function explain, unless the client has ended, which is then the true cause of err.
func (c *client) explain(err error) error { return cmp.Or(context.Cause(c.ctx), explain(c.url, err)) }

// sleep waits for d or until ctx ends, and reports whether ctx is still live.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err() == nil
}
