// Package greeting words greetings.
package greeting

// For returns a greeting for name.
func For(name string) string {
	return "Hello, " + name + "!"
}
