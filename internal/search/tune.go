package search

import (
	"fmt"
	"os"
	"strconv"
	"strings"
)

var tuned = func() map[string]float64 {
	m := map[string]float64{}
	for _, f := range strings.Fields(os.Getenv("TUNE")) {
		k, v, _ := strings.Cut(f, "=")
		m[k], _ = strconv.ParseFloat(v, 64)
	}
	return m
}()

func tune(name string, usual float64) float64 {
	if v, ok := tuned[name]; ok {
		return v
	}
	return usual
}

func (l *lane) stat(name string, n int) {
	if l.stats == nil {
		l.stats = map[string]int{}
	}
	l.stats[name] += n
}

func (l *lane) trace(format string, args ...any) {
	if tune("trace", 0) > 0 {
		fmt.Printf("%8.2f ", float64(l.spent())/1e9)
		fmt.Printf(format+"\n", args...)
	}
}
