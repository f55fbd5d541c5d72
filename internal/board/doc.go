// Package board holds the tests of the planning board, which use mmsrun serve as a process, by its
// routes and in a browser. The board itself is the packages below: CONTRIBUTING.md maps them.
package board
