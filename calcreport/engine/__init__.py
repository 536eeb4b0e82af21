"""A method and a case to a trace. Nothing here knows of heat exchangers."""
