"""What the suite covers, on what evidence, and where the texts themselves leave doubt."""
