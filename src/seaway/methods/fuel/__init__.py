"""Methods for the least fuel by a deadline. Each gives a `Plan`: a track, powers and a start."""
