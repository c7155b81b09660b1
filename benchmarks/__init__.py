"""Speed, memory and coverage, each beside a baseline from the same run. docs/performance.md gives the method."""
