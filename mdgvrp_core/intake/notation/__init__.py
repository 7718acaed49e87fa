"""One cell's text as people write it: words, numbers, units, times and coordinates."""
