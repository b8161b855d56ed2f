// This is the reference for a cold start: a function that links the SDKs of
// Ratecard's functions on Google Cloud, and makes one read. For a POST it
// then commits as many records as a quote does.
package main

import (
	"context"
	"crypto/rand"
	"log"
	"net/http"
	"os"

	"github.com/GoogleCloudPlatform/functions-framework-go/funcframework"
	"github.com/GoogleCloudPlatform/functions-framework-go/functions"

	_ "github.com/ratecard/ratecard/infra/bus/pubsub" // for its SDK
	"github.com/ratecard/ratecard/infra/emulator"
	_ "github.com/ratecard/ratecard/infra/hot/redis" // for its SDK
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/store/firestore"
	_ "github.com/ratecard/ratecard/infra/telemetry" // for its SDK
)

func main() {
	db, err := firestore.Open(context.Background(), emulator.Project, emulator.Database)
	if err != nil {
		log.Fatal(err)
	}
	functions.HTTP("Routes", func(w http.ResponseWriter, r *http.Request) {
		_, err := db.Get(r.Context(), store.Key{Table: "book_heads", Partition: "all", Sort: "demo"})
		if err == nil && r.Method == http.MethodPost {
			err = db.Commit(r.Context(), fourWrites()...)
		}
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
		}
	})
	log.Fatal(funcframework.StartHostPort("127.0.0.1", os.Getenv("PORT")))
}

func fourWrites() (writes []store.Write) {
	for range 4 {
		writes = append(writes, store.Write{Key: store.Key{Table: "empty", Partition: rand.Text()}, Value: make([]byte, 600), If: store.Absent})
	}
	return writes
}
