package api

import (
	"crypto/subtle"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"github.com/mmsrun/mmsrun/internal/board/web"
)

// MaxBody is the most bytes that a request's body may have.
const MaxBody = 1 << 20

const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// Listen listens on a loopback address, and refuses any other.
func Listen(address string) (net.Listener, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil || !isLoopback(host) {
		return nil, fmt.Errorf("--listen %q is not a loopback address with a port: give one such as 127.0.0.1:8080, or port 0 for any. From another machine, forward the port with ssh -L", address)
	}
	if strings.EqualFold(host, "localhost") { // no hosts file gets a say
		host = "127.0.0.1"
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, fmt.Errorf("%w: choose another port with --listen, or 0 for any", err)
	}
	return listener, nil
}

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}

// guard keeps out other sites' pages, which a browser lets reach loopback by their own names or by ours.
// The port may be any, as a tunnel has its own.
func guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Content-Security-Policy": policy, "X-Content-Type-Options": "nosniff", "Referrer-Policy": "no-referrer",
			"Cross-Origin-Resource-Policy": "same-origin", "Cache-Control": "no-store",
		} {
			w.Header().Set(name, value)
		}
		switch origins := r.Header.Values("Origin"); {
		case !isLoopback((&url.URL{Host: r.Host}).Hostname()):
			refuse(w, http.StatusForbidden, "The Host is not this machine's loopback. Use the address that mmsrun serve printed.")
		case len(origins) > 1 || len(origins) == 1 && origins[0] != "http://"+r.Host:
			refuse(w, http.StatusForbidden, "Requests from another Origin are refused.")
		case r.ContentLength > MaxBody:
			refuse(w, http.StatusRequestEntityTooLarge, fmt.Sprintf("A body may have at most %d bytes.", MaxBody))
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// withToken takes the token from the query, or from a header, which stays out of a client's logs.
func withToken(token string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		scheme, given, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		if !strings.EqualFold(scheme, "Bearer") {
			given = r.URL.Query().Get("token")
		}
		if subtle.ConstantTimeCompare([]byte(given), []byte(token)) != 1 {
			w.Header().Set("WWW-Authenticate", "Bearer")
			if strings.Contains(r.Header.Get("Accept"), "text/html") {
				web.Page("stale.html", http.StatusUnauthorized).ServeHTTP(w, r)
				return
			}
			refuse(w, http.StatusUnauthorized, "The token is missing or wrong. Use the whole address that mmsrun serve printed: each start has a new one.")
			return
		}
		next.ServeHTTP(w, r)
	})
}

// refuse answers in the shape of every other error.
func refuse(w http.ResponseWriter, status int, detail string) {
	w.Header().Set("Content-Type", "application/problem+json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(huma.NewError(status, detail)) // a client that has gone cannot be told
}
