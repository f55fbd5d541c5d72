package pluginhost

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"time"
)

// mutualTLS returns the host's end of one connection, and the variable that tells the
// plugin whom to admit. go-plugin adds the plugin's certificate from the handshake.
//
// It stands in for go-plugin's AutoMTLS, whose curve is P-521. BoringSSL, and so
// the gRPC of most other languages, takes no signature on that curve.
func mutualTLS() (config *tls.Config, variable string, err error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, "", err
	}
	const name = "localhost"
	now := time.Now()
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: name, Organization: []string{"mmsrun"}}, DNSNames: []string{name},
		NotBefore: now.Add(-time.Hour), NotAfter: now.AddDate(30, 0, 0),
		// The plugin takes it as its only authority, so it signs itself.
		IsCA: true, BasicConstraintsValid: true,
		KeyUsage:    x509.KeyUsageDigitalSignature | x509.KeyUsageCertSign,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth, x509.ExtKeyUsageServerAuth},
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, "", err
	}
	config = &tls.Config{
		Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: key}},
		RootCAs:      x509.NewCertPool(), // never the system's
		ServerName:   name, MinVersion: tls.VersionTLS12,
	}
	return config, "PLUGIN_CLIENT_CERT=" + string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})), nil
}
