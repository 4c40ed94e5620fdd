//go:build race

package main

const isRaceBuild = true
