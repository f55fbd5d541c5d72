// Package framework is the vocabulary of mmsrun: a [Problem] to sequence, the
// [Sequencer] that orders it, the [Measure] and [Rule] that score an order, and
// the [Registry] that names them.
//
// Data flows one way. Package scenario reads files into problems, package
// runner gives them to sequencers, and package evaluator checks and scores what
// comes back. Package builtin fills a registry with mmsrun's own methods.
//
// Structs here gain fields in later releases, so write literals with field names.
package framework
