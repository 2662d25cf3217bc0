scenario: mir
budgets: {}
