// Package queuelogin reads the login that mmsqueue demands and that mmsrun presents.
// It comes from the environment, since other users can read a command line.
package queuelogin

import "fmt"

// The environment variables.
const (
	UserVariable     = "MMSRUN_CLUSTER_USER"
	PasswordVariable = "MMSRUN_CLUSTER_PASSWORD"
	TokenVariable    = "MMSRUN_CLUSTER_TOKEN"
)

// Help says how to give a login.
const Help = TokenVariable + ", or " + UserVariable + " and " + PasswordVariable

// Login is a user with a password, or a token, or nothing.
type Login struct {
	User, Password, Token string
}

// Read takes the login from an environment, such as os.Getenv.
func Read(getenv func(string) string) (Login, error) {
	login := Login{User: getenv(UserVariable), Password: getenv(PasswordVariable), Token: getenv(TokenVariable)}
	switch {
	case login.Token != "" && login.User+login.Password != "":
		return Login{}, fmt.Errorf("set either %s, not both", Help)
	case (login.User == "") != (login.Password == ""):
		return Login{}, fmt.Errorf("set both %s and %s, or neither", UserVariable, PasswordVariable)
	}
	return login, nil
}
