"""How long a track takes: the compiled physics that the referee and all methods share."""
