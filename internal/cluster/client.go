package cluster

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// A client is a connection to a server. It reconnects by itself for as long as it
// takes, and ends only when it is closed or the server no longer admits it.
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
	var warnOnce sync.Once
	conn, err := nats.Connect(cfg.URL, append(options,
		nats.Name("tarpit"),
		nats.Timeout(requestTimeout),
		nats.MaxReconnects(-1),
		nats.ReconnectWait(heartbeat/2),
		nats.ReconnectBufSize(-1), // buffer nothing while disconnected, since every message is retried
		nats.PingInterval(2*requestTimeout),
		nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(*nats.Conn, error) { cfg.notef("Lost the server at %s; waiting for it.", public) }),
		nats.ReconnectHandler(func(*nats.Conn) { cfg.notef("The server is back.") }),
		nats.ClosedHandler(func(conn *nats.Conn) { end(explain(public, conn.LastError())) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			warnOnce.Do(func() { cfg.notef("Warning: %v.", explain(public, err)) })
		}),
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

// An absentError says that no server answers, so it may be worth trying again.
type absentError struct{ url string }

func (e absentError) Error() string { return "no server answers at " + e.url }

// explain puts an error of the server at url in words that say what to do.
func explain(url string, err error) error {
	var (
		network     *net.OpError
		lookup      *net.DNSError
		certificate *tls.CertificateVerificationError
	)
	switch {
	case err == nil:
		return fmt.Errorf("the server at %s closed the connection", url)
	case errors.Is(err, nats.ErrAuthorization):
		return fmt.Errorf("the server at %s does not let us in: give its token in %s or --token-file, or credentials with --creds", url, TokenVariable)
	case errors.As(err, &certificate):
		return fmt.Errorf("the certificate of %s is not trusted (%v): --tls-ca names the one that signed it", url, certificate.Err)
	case noJetStream(err):
		return fmt.Errorf("the server at %s offers no JetStream: start it with --jetstream, or enable it for the account", url)
	case errors.As(err, &lookup):
		return fmt.Errorf("%w: %s", absentError{url}, lookup.Err)
	case errors.Is(err, nats.ErrNoServers), errors.Is(err, io.EOF),
		errors.As(err, &network) && (network.Op == "dial" || network.Timeout()):
		return absentError{url}
	}
	return fmt.Errorf("%s: %w", url, err)
}

func noJetStream(err error) bool {
	return errors.Is(err, nats.ErrNoResponders) ||
		errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount)
}

// sleep waits for d or until ctx ends, and reports whether ctx is still live.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
	return ctx.Err() == nil
}
