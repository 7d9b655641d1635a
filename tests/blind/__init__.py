"""A trading desk written from the rule texts and the vendor's manual alone, with sets of seeded faults."""
