package coprocess

import (
	"io"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"time"
)

const (
	// grace is how long a program has to end by itself.
	grace = 2 * time.Second
	// linger is how long its output may stay open after its end: enough for a tee to catch up, and no great wait for a daemon.
	linger = 500 * time.Millisecond
)

var (
	// running holds each *child that has not ended, as a key.
	running sync.Map
	// exiting is locked for good by KillAll.
	exiting sync.RWMutex
)

// KillAll ends every process, for a program that is about to exit without unwinding.
// From then on the package's other calls block, so that nobody takes these ends for crashes.
func KillAll() {
	exiting.Lock()
	var stopping sync.WaitGroup
	for c := range running.Range {
		stopping.Go(c.(*child).stop)
	}
	stopping.Wait()
}

func blockIfExiting() {
	exiting.RLock()
	defer exiting.RUnlock()
}

// A child is a started program, with the processes that it starts in turn.
type child struct {
	cmd  *exec.Cmd
	tree tree
	// ending lets the tree be ended only once, since its ids may then go to others.
	ending sync.Once
	// exited is closed once cmd has its ProcessState, and done once the tree has ended and its output has been read.
	exited, done chan struct{}

	stdout, stderr tail
}

func newChild(args []string) *child {
	return &child{cmd: exec.Command(args[0], args[1:]...), exited: make(chan struct{}), done: make(chan struct{})}
}

// start runs the program. Its standard output goes to read, and its standard error to log.
func (c *child) start(read func(io.Reader), log io.Writer) error {
	// The pipes of os/exec would be closed by Wait, with the last answer perhaps still in them.
	output, err := newPipe(func(r io.Reader) { read(io.TeeReader(r, &c.stdout)) })
	if err != nil {
		return err
	}
	defer output.childEnd.Close() //nolint:errcheck // nothing is written to it here
	errorOutput, err := newPipe(func(r io.Reader) { _, _ = io.Copy(io.MultiWriter(&c.stderr, log), r) })
	if err != nil {
		return err
	}
	defer errorOutput.childEnd.Close() //nolint:errcheck // as above
	c.cmd.Stdout = output.childEnd
	c.cmd.Stderr = errorOutput.childEnd
	started := make(chan error)
	go c.run(started, output, errorOutput)
	return <-started
}

// run starts the program, waits for its end, and then ends what it has started.
func (c *child) run(started chan<- error, output, errorOutput *pipe) {
	// Linux signals the parent's death when the thread that forked ends, so that one is kept.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	err := c.register()
	started <- err
	if err != nil {
		return
	}
	_ = c.cmd.Wait() // ProcessState says how it ended
	close(c.exited)
	output.await()
	c.ending.Do(c.tree.kill)
	running.Delete(c)
	var closing sync.WaitGroup
	closing.Go(output.close)
	closing.Go(errorOutput.close)
	closing.Wait()
	close(c.done)
}

func (c *child) register() (err error) {
	exiting.RLock()
	defer exiting.RUnlock()
	c.tree, err = startTree(c.cmd)
	if err == nil {
		running.Store(c, nil)
	}
	return err
}

// stop asks the tree to end, and then kills it. If it were not asked, srun would leave its job running.
func (c *child) stop() {
	c.ending.Do(func() {
		c.tree.terminate(grace)
		c.tree.kill()
	})
}

// crash returns a *CrashError, unless the program has exited with status 0.
func (c *child) crash() error {
	if c.cmd.ProcessState.Success() {
		return nil
	}
	return &CrashError{c.cmd.ProcessState}
}

func (c *child) lastOutput() Output { return Output{Stdout: c.stdout.last(), Stderr: c.stderr.last()} }

// A pipe carries one stream of a child to a goroutine that reads it.
type pipe struct {
	ownEnd, childEnd *os.File
	drained          chan struct{}
}

func newPipe(read func(io.Reader)) (*pipe, error) {
	ownEnd, childEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	p := &pipe{ownEnd: ownEnd, childEnd: childEnd, drained: make(chan struct{})}
	go func() {
		defer close(p.drained)
		defer ownEnd.Close()
		read(ownEnd)
	}()
	return p, nil
}

// await gives the writers a moment to finish.
func (p *pipe) await() {
	select {
	case <-p.drained:
	case <-time.After(linger):
	}
}

// close ends the reading even if a daemon holds the pipe. A deadline would not, on Windows.
func (p *pipe) close() {
	p.await()
	_ = p.ownEnd.Close() // the reader may have closed it
	<-p.drained
}
