"""Reaches a system in this process, as a child process, or over HTTP."""
