"""What a method is made of: variables, formulas, equations, tables, rules and sources."""
