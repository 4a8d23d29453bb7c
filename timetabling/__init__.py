"""The Django project and its one app: models, verbs, exchange, API, tasks and commands."""
