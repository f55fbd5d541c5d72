// Package doctest holds the tests that keep the manual true. They run what its
// pages show, and follow their links.
//
// The first word of a fenced block's info string says what happens to it:
//
//	sh             runs in bash, in the page's own copy of the repository, and must exit with 0
//	hcl            must parse; if its first line is "# name.hcl", it is written there and must validate
//	csv name.csv   is written to that file
//	text output    has lines that the sh block before it must have printed, in that order
//
// Any other block, such as console, is only shown. Each sh block starts in the root
// of the copy, with mmsrun on the PATH.
//
// Parts of docs/reference are written from the commands and the registry. To rewrite them:
//
//	go test ./internal/dev/doctest -run Generated -update
package doctest
