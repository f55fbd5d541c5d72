// Package cluster runs jobs on other machines, through NATS JetStream.
//
// A [Submitter] gives its run a random name. It puts each problem, unless it is
// tiny, in the object store, and each job on a work queue, in a lane: one for the
// built-in sequencers, and one for each sequencer of a plugin. A lane is a pull
// consumer, so the server does the delivering, the waiting and the counting of tries.
//
// Every beat, the submitter announces the run. A [Worker] answers with the lanes
// that it can serve, pulls from those as it has free slots, stores each result in a
// second stream, and only then acknowledges the job. If it stores none, it sends the
// submitter a setback that says why, which needs no room on the server, and acknowledges
// all the same. So the server's tries count only workers that died or fell silent.
//
// The submitter alone knows what is finished. It takes the first result of each
// job, and queues again whatever was handed back or lost, and for other workers what
// a plugin failed. Its consumer of results is also its lease: the server removes that
// when nobody reads it, and then anyone may clear the run away.
package cluster
