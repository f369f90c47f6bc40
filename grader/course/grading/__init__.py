"""What an instructor adds to the marking of a class: files, decisions, and the queue of what needs them."""
