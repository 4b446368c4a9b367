// Package cluster runs jobs on any number of workers, through NATS JetStream.
// A job is a pure function from bytes to bytes, so it may be run twice, or
// anywhere, and give the same result.
//
// Each Coordinator has one work-queue stream, which holds a ticket for each
// unfinished job: an empty message whose subject names the job. Workers find the
// streams by listing them, and JetStream hands out the tickets. A worker with a ticket
// asks the coordinator for the job, runs it, sends the result, and only then acknowledges
// the ticket. JetStream gives a ticket to another worker when its holder falls silent.
//
// Jobs and results travel in NATS requests, not in the stream, for three reasons. They can
// be split to fit any payload limit. A ticket for a finished job, or from a dead
// coordinator, costs no work. And the server holds nothing that matters: if it loses
// its data, the coordinator makes a new stream and issues the tickets again.
package cluster
