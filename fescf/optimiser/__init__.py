"""Shape optimisation of the fillets within a design envelope."""
