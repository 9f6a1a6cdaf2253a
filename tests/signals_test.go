//go:build unix

package tests

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// sandbox is a working directory that is also toyc's temporary one, so that one listing shows all that is left.
type sandbox struct {
	*exec.Cmd
	stderr strings.Builder
}

func newSandbox(t *testing.T, program string, args ...string) *sandbox {
	s := &sandbox{Cmd: exec.CommandContext(t.Context(), toyc(t), args...)}
	s.Dir, s.Stderr = t.TempDir(), &s.stderr
	s.Env = append(os.Environ(), "TMPDIR="+s.Dir)
	writeFile(t, filepath.Join(s.Dir, "p.toy"), program)
	return s
}

// expectEnd waits for toyc, which must end as by the signal, say nothing, and leave only the named files.
func (s *sandbox) expectEnd(t *testing.T, signal syscall.Signal, files string) {
	t.Helper()
	err := s.Wait()
	status := s.ProcessState.Sys().(syscall.WaitStatus)
	if status.Signal() != signal && status.ExitStatus() != 128+int(signal) {
		t.Errorf("toyc ended with %v, want the signal %q", err, signal)
	}
	if s.stderr.Len() > 0 {
		t.Errorf("toyc said %q", s.stderr.String())
	}
	entries, err := os.ReadDir(s.Dir)
	must(t, err)
	var left []string
	for _, entry := range entries {
		left = append(left, entry.Name())
	}
	if got := strings.Join(left, " "); got != files {
		t.Errorf("the files are %q, want %q", got, files)
	}
}

// startChatter returns once the program is running.
func startChatter(t *testing.T, args ...string) (*sandbox, io.ReadCloser) {
	s := newSandbox(t, `fn main() { while true { print("y") } }`, args...)
	output, err := s.StdoutPipe()
	must(t, err)
	must(t, s.Start())
	_, err = bufio.NewReader(output).ReadString('\n')
	must(t, err)
	return s, output
}

func TestSignalEndsARun(t *testing.T) {
	t.Parallel()
	for _, engine := range []string{"-interp", "-interp=false"} {
		t.Run(engine, func(t *testing.T) {
			if engine != "-interp" {
				needNative(t)
			}
			s, output := startChatter(t, "run", engine, "p.toy")
			must(t, s.Process.Signal(syscall.SIGTERM))
			// The pipe ends only when the program has ended too.
			_, err := io.Copy(io.Discard, output)
			must(t, err)
			s.expectEnd(t, syscall.SIGTERM, "p.toy")

			s, output = startChatter(t, "run", engine, "p.toy")
			must(t, output.Close())
			s.expectEnd(t, syscall.SIGPIPE, "p.toy")
		})
	}
}

func TestClosedOutputIsQuiet(t *testing.T) {
	t.Parallel()
	reader, writer, err := os.Pipe()
	must(t, err)
	defer writer.Close()
	must(t, reader.Close())
	s := newSandbox(t, "fn main() {}", "build", "-emit=llvm", "-o", "-", "p.toy")
	s.Stdout = writer
	must(t, s.Start())
	s.expectEnd(t, syscall.SIGPIPE, "p.toy")
}

// The C file includes a pipe, which holds the C compiler still until the signal is sent.
func TestSignalEndsABuild(t *testing.T) {
	t.Parallel()
	needNative(t)
	s := newSandbox(t, "fn main() {}", "build", "p.toy", "slow.c")
	writeFile(t, filepath.Join(s.Dir, "slow.c"), `#include "gate"`)
	gatePath := filepath.Join(s.Dir, "gate")
	must(t, syscall.Mkfifo(gatePath, 0o600))
	// Toyc's output ends when it does. If that is too early, the gate gets a reader all the same.
	output, err := s.StdoutPipe()
	must(t, err)
	must(t, s.Start())
	go func() {
		_, _ = io.Copy(io.Discard, output)
		if reader, err := os.OpenFile(gatePath, os.O_RDONLY|syscall.O_NONBLOCK, 0); err == nil {
			reader.Close()
		}
	}()
	gate, err := os.OpenFile(gatePath, os.O_WRONLY, 0)
	must(t, err)
	defer gate.Close()
	must(t, s.Process.Signal(syscall.SIGTERM))
	s.expectEnd(t, syscall.SIGTERM, "gate p.ll p.toy slow.c")
}
