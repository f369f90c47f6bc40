"""A problem worked rightly or wrongly, the relations among its answers, and what rounding does to them."""
