"""Class lists, and what reading them has in common whichever LMS wrote them."""
