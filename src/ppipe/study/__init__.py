"""Settings in, objects out: the only package that does this."""
