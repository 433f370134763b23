"""Can any method satisfy these axioms? The laws on a finite domain are the unknowns of a linear program."""
