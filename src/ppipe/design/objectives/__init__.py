"""What a design is judged by: a norm of residuals, which follow from the ports' readings."""
