// Package planner uses mmsrun serve from outside, as a planner or a plant's system would, for tests and benchmarks.
package planner

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"os/exec"
)

// Server is a running mmsrun serve.
type Server struct {
	// Address is as it was printed, with the token.
	Address *url.URL
	command *exec.Cmd
}

// Serve starts a program's serve command in a folder, and waits for the address.
func Serve(program, folder string, args ...string) (*Server, error) {
	var complaints bytes.Buffer
	command := exec.Command(program, append([]string{"serve", "--no-browser"}, args...)...)
	command.Dir, command.Stderr, command.Env = folder, &complaints, append(os.Environ(), "GORACE=halt_on_error=1 atexit_sleep_ms=0")
	output, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return nil, err
	}
	line, _, err := bufio.NewReader(output).ReadLine()
	if err != nil {
		return nil, fmt.Errorf("%w: %s", command.Wait(), &complaints)
	}
	address, err := url.Parse(string(line))
	return &Server{address, command}, err
}

// Kill ends the server with no warning.
func (s *Server) Kill() {
	// Both fail only if it has ended, which is the aim.
	_ = s.command.Process.Kill()
	_ = s.command.Wait()
}

// Call gets a path under /api/v1, or posts a body to it. An answer other than 200 is an error that begins with the status.
func (s *Server) Call(path string, body, answer any) error {
	method, content := http.MethodGet, []byte(nil)
	if body != nil {
		method = http.MethodPost
		content, _ = json.Marshal(body) // callers give plain data
	}
	request, err := http.NewRequest(method, "http://"+s.Address.Host+"/api/v1/"+path, bytes.NewReader(content))
	if err != nil {
		return err
	}
	request.Header.Set("Authorization", "Bearer "+s.Address.Query().Get("token"))
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer func() { _ = response.Body.Close() }() // it has been read
	if content, err = io.ReadAll(response.Body); err != nil {
		return err
	}
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("%d: %s", response.StatusCode, content)
	}
	return json.Unmarshal(content, answer)
}
