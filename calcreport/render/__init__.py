"""A trace to documents and figures. No engineering value is computed here."""
