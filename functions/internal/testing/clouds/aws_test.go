package clouds_test

import (
	"bytes"
	"context"
	"debug/buildinfo"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/aws/aws-lambda-go/events"
	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/sns"
	"github.com/aws/aws-sdk-go-v2/service/sqs"
	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/infra/emulator"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/store/dynamodb"
	"github.com/ratecard/ratecard/infra/store/dynamodb/dynamotest"
	"github.com/ratecard/ratecard/infra/testenv"
)

// amazon is the functions in Amazon's Lambda emulator. The test itself plays the
// [gateway], the scheduler, the table's stream and the poller of the queue.
type amazon struct {
	lambdas map[string]*lambda
	sns     *sns.Client
	sqs     *sqs.Client
	in, out channel
}

// channel is a topic with a queue subscribed to it.
type channel struct{ topic, queue *string }

func TestScenarioOnAWS(t *testing.T) {
	s, ctx := newStack(t), t.Context()
	table := dynamotest.Start(t)
	messaging, err := s.Start(ctx, emulator.Messaging)
	testenv.Require(t, err)
	a := &amazon{lambdas: map[string]*lambda{}, sns: sns.NewFromConfig(dynamotest.Loopback(messaging.URL())), sqs: sqs.NewFromConfig(dynamotest.Loopback(messaging.URL()))}
	a.in, a.out = a.open(t, "in"), a.open(t, "out")
	s.Setenv("AWS_EC2_METADATA_DISABLED=true", "AWS_REGION=us-east-1", "AWS_ACCESS_KEY_ID=dummy", "AWS_SECRET_ACCESS_KEY=dummy",
		"AWS_ENDPOINT_URL="+messaging.URL(), "AWS_ENDPOINT_URL_DYNAMODB="+table, "RATECARD_TABLE="+dynamotest.Table, "RATECARD_EVENTS_TOPIC="+*a.out.topic)

	for _, f := range s.Functions {
		folder, err := s.Unpack("aws", f.Name)
		require.NoError(t, err)
		at, err := s.Start(ctx, emulator.Lambda(filepath.Join(folder, "bootstrap"), s.Environment()))
		testenv.Require(t, err)
		a.lambdas[f.Name] = &lambda{at: at}
	}
	db := dynamodb.New(dynamotest.Loopback(table), dynamotest.Table)
	s.WatchChanges(db, func(ctx context.Context, name string, key store.Key) error {
		pk, sk := dynamodb.Attributes(key)
		_, err := a.lambdas[name].invoke(ctx, events.DynamoDBEvent{Records: []events.DynamoDBEventRecord{{
			EventSource: "aws:dynamodb", EventName: "INSERT",
			Change: events.DynamoDBStreamRecord{Keys: map[string]events.DynamoDBAttributeValue{"pk": events.NewStringAttribute(pk), "sk": events.NewStringAttribute(sk)}},
		}}})
		return err
	})
	require.NoError(t, s.Serve(ctx, "127.0.0.1:0", db, gateway{s.Routing, a.lambdas}))
	api := scenario(t, s, a)
	neverAddressesAnotherRecord(api)
	refusesWhatLambdaCannotCarry(t, api)
}

func (a *amazon) open(t *testing.T, name string) channel {
	topic, err := a.sns.CreateTopic(t.Context(), &sns.CreateTopicInput{Name: &name})
	require.NoError(t, err)
	queue, err := a.sqs.CreateQueue(t.Context(), &sqs.CreateQueueInput{QueueName: &name, Attributes: map[string]string{"VisibilityTimeout": "3600"}})
	require.NoError(t, err)
	arn := strings.Replace(*topic.TopicArn, ":sns:", ":sqs:", 1)
	_, err = a.sns.Subscribe(t.Context(), &sns.SubscribeInput{TopicArn: topic.TopicArn, Protocol: aws.String("sqs"), Endpoint: &arn})
	require.NoError(t, err)
	return channel{topic.TopicArn, queue.QueueUrl}
}

func (a *amazon) poll(t *testing.T, c channel) (batch []events.SQSMessage) {
	reply, err := a.sqs.ReceiveMessage(t.Context(), &sqs.ReceiveMessageInput{QueueUrl: c.queue, MaxNumberOfMessages: 10})
	require.NoError(t, err)
	for _, m := range reply.Messages {
		batch = append(batch, events.SQSMessage{EventSource: "aws:sqs", MessageId: *m.MessageId, Body: *m.Body})
	}
	return batch
}

func (a *amazon) publish(t *testing.T, messages ...string) {
	for _, text := range messages {
		_, err := a.sns.Publish(t.Context(), &sns.PublishInput{TopicArn: a.in.topic, Message: &text})
		require.NoError(t, err)
	}
	batch := a.poll(t, a.in)
	require.Len(t, batch, len(messages))
	answer, err := a.lambdas["event-ingest"].invoke(t.Context(), events.SQSEvent{Records: batch})
	require.NoError(t, err)
	require.JSONEq(t, `{"batchItemFailures": []}`, string(answer))
}

func (a *amazon) receive(t *testing.T) (texts []string) {
	for _, m := range a.poll(t, a.out) {
		texts = append(texts, gjson.Get(m.Body, "Message").String())
	}
	return texts
}

func (a *amazon) RunSchedule(ctx context.Context, name string) error {
	_, err := a.lambdas[name].invoke(ctx, map[string]string{"trigger": "schedule"})
	return err
}

type lambda struct {
	at   emulator.Address
	busy sync.Mutex
}

func (l *lambda) invoke(ctx context.Context, event any) ([]byte, error) {
	l.busy.Lock()
	defer l.busy.Unlock()
	payload, _ := json.Marshal(event)
	if len(payload) > maxPayload {
		return nil, errTooLarge
	}
	request, _ := http.NewRequestWithContext(ctx, http.MethodPost, l.at.URL()+"/2015-03-31/functions/function/invocations", bytes.NewReader(payload))
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if response.StatusCode != http.StatusOK || gjson.GetBytes(answer, "errorMessage").Exists() {
		return nil, fmt.Errorf("the invocation failed: %s %s", response.Status, answer)
	}
	return answer, err
}

func TestABootstrapNeedsTokenSettingsAndLinksOnlyItsOwnCloud(t *testing.T) {
	s := newStack(t)
	for _, f := range s.Functions {
		folder, err := s.Unpack("aws", f.Name)
		require.NoError(t, err)
		cmd := exec.CommandContext(t.Context(), filepath.Join(folder, "bootstrap"))
		cmd.Env = []string{"AWS_EC2_METADATA_DISABLED=true", "AWS_ENDPOINT_URL=" + emulator.FreeAddress().URL(), "RATECARD_TABLE=t"}
		output, err := cmd.CombinedOutput()
		require.Error(t, err)
		require.Contains(t, string(output), "set one of RATECARD_JWT_JWKS_URL and RATECARD_JWT_KEY")

		info, err := buildinfo.ReadFile(cmd.Path)
		require.NoError(t, err)
		require.Contains(t, info.String(), "CGO_ENABLED=0")
		require.NotRegexp(t, "cloud.google.com|sqlite", info.String())
	}
}
