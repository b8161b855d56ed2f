package inbox

import (
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestAFullOrderStillRefusesWhatIsOlder(t *testing.T) {
	at := func(second int) Origin { return Origin{At: time.Unix(int64(second), 0)} }
	var order Order
	for i := range maxFields + 2 {
		require.True(t, order.Admit(at(10+i), strconv.Itoa(i)))
	}
	require.Len(t, order.Fields, maxFields)
	require.False(t, order.Admit(at(9), "0"))
	require.True(t, order.Admit(at(11), "1"))
}
