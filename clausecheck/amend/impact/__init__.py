"""This package tries out a proposed amendment, to show which scenarios it breaks and which answers it changes."""
