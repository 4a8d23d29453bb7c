"""What can be done to a term. Pages, the API and tasks all call these verbs."""
