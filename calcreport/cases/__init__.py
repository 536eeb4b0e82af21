"""Case files to cases."""
