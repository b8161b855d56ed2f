// Package soak has only tests. They trade with real server processes while they break
// them and what they stand on, and then check the history. The servers are the test
// program itself, started again in another role, so no other program can link the faults.
package soak
