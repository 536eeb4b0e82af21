"""A formula to one layout, and that layout to HTML, LaTeX or text."""
