package play

import (
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

// isOwnHost reports whether a request's Host is this server, which guards against
// DNS rebinding. The port is not compared, since a tunnel may change it.
func (h *handler) isOwnHost(r *http.Request) bool {
	name := (&url.URL{Host: r.Host}).Hostname()
	if name != "" && (strings.EqualFold(name, "localhost") || strings.EqualFold(name, h.hostName)) {
		return true
	}
	address, err := netip.ParseAddr(name)
	if err != nil {
		return false
	}
	local, ok := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return address.IsLoopback() || ok && local.AddrPort().Addr().Unmap().WithZone("") == address
}

// isForeign reports whether a request was made by another site's page. Following a link from one does not count.
func isForeign(r *http.Request) bool {
	for _, origin := range r.Header.Values("Origin") {
		if !strings.EqualFold(origin, "http://"+r.Host) {
			return true
		}
	}
	site := r.Header.Get("Sec-Fetch-Site")
	return r.Method == http.MethodPost && (site == "cross-site" || site == "same-site")
}
