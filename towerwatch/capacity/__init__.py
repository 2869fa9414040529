"""What the nonlinear towers say of a description, before any earthquake."""
