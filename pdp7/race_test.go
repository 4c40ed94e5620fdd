//go:build race

package pdp7_test

const raceDetector = true
