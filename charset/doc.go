// Package charset holds the character codes of Bus-Pak II.
package charset
