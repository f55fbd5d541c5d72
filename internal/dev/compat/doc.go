// Package compat holds the tests that fail when a promise to users is broken. Its
// testdata records the exported Go API, the plugin protocol, the command line, the
// built-ins with their options, and scenarios with their results and a checkpoint.
//
// Additions pass, but are guarded only once they are recorded. To record again:
//
//	go test ./internal/dev/compat -record
//
// Then read the diff of testdata: a line that has gone or changed is a break.
package compat
