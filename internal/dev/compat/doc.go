// Package compat holds the tests that fail when what users stored with a release no
// longer opens. Its testdata has scenarios with their results and plans, a checkpoint,
// a horizon, a folder of published plans and the board's edits, all also with shops.
// It also has a published table with its lists, and the answers of commands that only write JSON.
//
// To add a release's fixtures, put its scenarios in a further scenarios-N folder and run
//
//	go test ./internal/dev/compat -record
//
// That writes only what is missing, and never replaces a fixture.
package compat
