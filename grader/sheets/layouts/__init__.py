"""Tables to answers: where students put their ids, names and values."""
