package coprocess

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// The test binary is its own program, when its first argument says so. These tests need no shell, so that they run on Windows too.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == "program" {
		act(os.Args[2], os.Args[3])
		return
	}
	os.Exit(m.Run())
}

func self(manner, detail string) []string { return []string{os.Args[0], "program", manner, detail} }

func act(manner, detail string) {
	switch manner {
	case "read":
		input, _ := io.ReadAll(os.Stdin)
		fmt.Print(strings.Repeat("a line of the log\r\n", 200_000), len(input))
	case "crash":
		fmt.Println(1)
		os.Exit(3)
	case "long":
		fmt.Println("1" + strings.Repeat(" ", 2*longestLine) + "2")
	case "daemon": // its connection shows whether it lives
		connection, _ := net.Dial("tcp", detail)
		fmt.Fprintln(os.Stderr, "connected")
		_, _ = io.Copy(io.Discard, connection)
	case "leave", "hang":
		startDaemon(detail)
		fmt.Println(7)
		fmt.Fprintln(os.Stderr, "started")
		if manner == "hang" {
			time.Sleep(time.Hour)
		}
	}
}

func startDaemon(address string) {
	args := self("daemon", address)
	daemon := exec.Command(args[0], args[1:]...)
	daemon.Stdout = os.Stdout
	log, _ := daemon.StderrPipe()
	_ = daemon.Start()
	_, _ = bufio.NewReader(log).ReadString('\n')
}

// watchDaemon returns an address for a daemon, and a function that fails unless the daemon has ended.
func watchDaemon(t *testing.T) (address string, wantEnded func()) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	return listener.Addr().String(), func() {
		t.Helper()
		deadline := time.Now().Add(10 * time.Second)
		_ = listener.SetDeadline(deadline)
		connection, err := listener.Accept()
		if err != nil {
			t.Fatal(err)
		}
		defer connection.Close()
		_ = connection.SetDeadline(deadline)
		if _, err := connection.Read(make([]byte, 1)); errors.Is(err, os.ErrDeadlineExceeded) {
			t.Error("the daemon is left")
		}
	}
}

// An onWrite is called at each thing written to it.
type onWrite func()

func (f onWrite) Write(data []byte) (int, error) {
	f()
	return len(data), nil
}

func TestTheLastLineIsFoundHoweverTheOutputIsCut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		chunks := rapid.SliceOf(rapid.StringMatching(`[12 \t\r\n]{0,6}`)).Draw(t, "chunks")
		var l lastLine
		for _, chunk := range chunks {
			_, _ = l.Write([]byte(chunk))
		}
		l.endLine()
		want, count := "", 0
		for line := range strings.SplitSeq(strings.ReplaceAll(strings.Join(chunks, ""), "\r", "\n"), "\n") {
			if strings.TrimSpace(line) != "" {
				want = line
				count++
			}
		}
		if string(l.line) != want || l.count != count {
			t.Fatalf("got %q as line %d, want %q as line %d", l.line, l.count, want, count)
		}
	})
}

func TestRunAnswersOnlyForAProgramThatSucceeds(t *testing.T) {
	wants := map[string]string{"read": "0 <nil>", "crash": " crashed", "long": " ended with a line", "mute": " ended without"}
	for manner, want := range wants {
		res, err := Run(t.Context(), self(manner, ""), io.Discard, time.Minute)
		if got := fmt.Sprint(res.Answer, " ", err); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %.100q, want %q", manner, got, want)
		}
	}
	_, err := Run(t.Context(), []string{t.TempDir()}, io.Discard, time.Minute)
	if _, ok := errors.AsType[*StartError](err); !ok {
		t.Errorf("got %v for a folder", err)
	}
}

func TestADaemonThatHoldsTheOutputIsKilled(t *testing.T) {
	t.Parallel()
	address, wantEnded := watchDaemon(t)
	res, err := Run(t.Context(), self("leave", address), io.Discard, time.Minute)
	if res.Answer != "7" || err != nil {
		t.Errorf("got %q, %v", res.Answer, err)
	}
	wantEnded()
}

func TestCancellingEndsTheWholeTree(t *testing.T) {
	address, wantEnded := watchDaemon(t)
	ctx, cancel := context.WithCancel(t.Context())
	res, err := Run(ctx, self("hang", address), onWrite(cancel), time.Minute)
	if res.Answer != "" || res.Stdout != "7" || !errors.Is(err, context.Canceled) {
		t.Errorf("got %+v, %v", res, err)
	}
	wantEnded()
}

func TestKillingAfterATimeoutEndsTheWholeTree(t *testing.T) {
	address, wantEnded := watchDaemon(t)
	p, err := Start(self("hang", address), io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	<-p.lines
	if _, err := p.Ask(t.Context(), "1", time.Millisecond); !errors.Is(err, ErrTimeout) {
		t.Errorf("got %v", err)
	}
	p.Kill()
	wantEnded()
}
