package cluster

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// neededSubjects are those to which a user of the server must be allowed to publish and subscribe.
const neededSubjects = "tarpit.> $JS.API.> $JS.ACK.> _INBOX.>"

// tooManyStreams is JetStream's code for an account at its limit of streams.
const tooManyStreams jetstream.ErrorCode = 10027

// An absentError says that no server answers, so it may be worth trying again.
type absentError struct{ url string }

func (e absentError) Error() string { return "no server answers at " + e.url }

// explain puts an error of the server at url in words that say what to do.
func explain(url string, err error) error {
	var (
		lookup      *net.DNSError
		certificate *tls.CertificateVerificationError
		refusal     *jetstream.APIError
	)
	switch {
	case err == nil:
		return fmt.Errorf("the server at %s closed the connection", url)
	case errors.Is(err, nats.ErrAuthorization):
		return fmt.Errorf("the server at %s does not let us in: give its token in %s or --token-file, or credentials with --creds", url, TokenVariable)
	case errors.Is(err, nats.ErrPermissionViolation):
		violation := strings.TrimPrefix(err.Error(), nats.ErrPermissionViolation.Error()+": ")
		return fmt.Errorf("the server at %s refuses this user (%s): allow it to publish and subscribe to %s", url, violation, neededSubjects)
	case errors.As(err, &certificate):
		return fmt.Errorf("the certificate of %s is not trusted (%v): --tls-ca names the one that signed it", url, certificate.Err)
	case certificateRefused(err):
		return fmt.Errorf("the server at %s wants a certificate that it trusts from this side too: give one with --tls-cert and --tls-key", url)
	case noJetStream(err):
		return fmt.Errorf("the server at %s offers no JetStream: start it with --jetstream, or enable it for the account", url)
	case errors.As(err, &refusal) && refusal.ErrorCode == tooManyStreams:
		return fmt.Errorf("the account at %s has as many streams as it may, and each search needs one: end another search, or raise max_streams", url)
	case errors.As(err, &lookup):
		return fmt.Errorf("%w: %s", absentError{url}, lookup.Err)
	case errors.Is(err, nats.ErrNoServers), connectionBroke(err):
		return absentError{url}
	}
	return fmt.Errorf("%s: %w", url, err)
}

// certificateRefused reports whether the server turned down this side's certificate, or the lack of one.
// In TLS 1.3 it does so after the handshake, and the socket may close before its alert is read.
func certificateRefused(err error) bool {
	if alert, ok := errors.AsType[*net.OpError](err); ok && alert.Op == "remote error" {
		return strings.Contains(alert.Err.Error(), "certificate")
	}
	return errors.Is(err, nats.ErrTLS) && strings.Contains(err.Error(), "after TLS handshake")
}

// connectionBroke reports whether a connection could not be made, or was lost without a word from the server.
func connectionBroke(err error) bool {
	if network, ok := errors.AsType[*net.OpError](err); ok {
		return network.Op == "dial" || network.Op == "read" || network.Op == "write"
	}
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
}

func noJetStream(err error) bool {
	return errors.Is(err, nats.ErrNoResponders) ||
		errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount)
}

// connectionEvents tells the user what befalls a connection, and ends its client if that is final.
// The NATS library calls its methods one at a time.
type connectionEvents struct {
	cfg Config
	url string
	end context.CancelCauseFunc

	warned    bool // of an error while connected
	explained bool // why the present outage goes on
}

func (e *connectionEvents) disconnected(*nats.Conn, error) {
	e.explained = false
	e.cfg.notef("Lost the server at %s; waiting for it.", e.url)
}

func (e *connectionEvents) reconnectFailed(_ *nats.Conn, err error) {
	reason := explain(e.url, err)
	willClose := errors.Is(err, nats.ErrAuthorization) // the second time, and closed gives the reason
	if !e.explained && !willClose && !errors.As(reason, new(absentError)) {
		e.explained = true
		e.cfg.notef("Cannot reconnect, and will keep trying: %v.", reason)
	}
}

func (e *connectionEvents) reconnected(*nats.Conn) { e.cfg.notef("The server is back.") }

func (e *connectionEvents) closed(conn *nats.Conn) { e.end(explain(e.url, conn.LastError())) }

func (e *connectionEvents) failed(conn *nats.Conn, _ *nats.Subscription, err error) {
	onlyTidying := strings.Contains(err.Error(), "$JS.API.STREAM.DELETE.") // work can go on without that
	switch {
	case errors.Is(err, nats.ErrPermissionViolation) && !onlyTidying:
		e.end(explain(e.url, err))
	case conn.IsConnected() && !e.warned:
		e.warned = true
		e.cfg.notef("Warning: %v.", explain(e.url, err))
	}
}
