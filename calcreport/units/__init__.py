"""Text to quantity, quantity to text, and the display systems."""
