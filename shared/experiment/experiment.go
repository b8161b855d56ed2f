// Package experiment sorts users or windows of time into the arms of a price
// experiment, the same way every time and with nothing stored, and weighs the results.
package experiment

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"time"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/validate"
)

const (
	maxArms   = 100
	maxWeight = 1_000_000
)

// Arm is one side of an experiment.
type Arm struct {
	Name string `json:"name"`
	// Weight is the arm's share of users or windows, relative to the other arms.
	Weight int `json:"weight"`
}

// Assign returns the index of a user's arm: the FNV-1a 32 hash of salt and user,
// modulo the total weight, with the arms laid end to end in order. The arms must
// have passed [Validate].
func Assign(arms []Arm, salt, user string) int {
	hash := fnv.New32a()
	hash.Write([]byte(salt + user))
	return pick(arms, hash.Sum32())
}

// AssignWindow returns the index of the arm that a whole place is in during the
// window that begins at start. It hashes with SHA-256, since under FNV one window
// would foretell the next. The arms must have passed [Validate].
func AssignWindow(arms []Arm, salt, place string, start time.Time) int {
	hash := sha256.Sum256(fmt.Appendf(nil, "%s%s@%d", salt, place, start.Unix()))
	return pick(arms, binary.BigEndian.Uint32(hash[:]))
}

func totalWeight(arms []Arm) (total int) {
	for _, arm := range arms {
		total += arm.Weight
	}
	return total
}

func pick(arms []Arm, hash uint32) int {
	bucket := int(hash % uint32(totalWeight(arms)))
	i := 0
	for ; bucket >= arms[i].Weight; i++ {
		bucket -= arms[i].Weight
	}
	return i
}

// Validate checks a list of arms. An arm may be paused with weight 0, but not all of them.
func Validate(arms []Arm, check fault.Check) {
	validate.Size(len(arms), maxArms, check)
	named, anyWeight := map[string]bool{}, false
	for i, arm := range arms {
		check.Index(i).At("name").ID(arm.Name)
		if named[arm.Name] {
			check.Index(i).At("name").Failf("%q is used twice", arm.Name)
		}
		check.Index(i).At("weight").Count(arm.Weight, 0, maxWeight)
		named[arm.Name], anyWeight = true, anyWeight || arm.Weight > 0
	}
	if !anyWeight {
		check.Failf("needs at least one entry with a weight above 0")
	}
}
