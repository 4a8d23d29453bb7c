"""The REST API and its schema."""

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "timetabling.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
        "timetabling.api.authentication.BasicAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["timetabling.api.permissions.AdminsWrite"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": [
        "timetabling.api.parsers.JSONParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_PAGINATION_CLASS": "timetabling.api.pagination.Pages",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "timetabling.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Termplan API",
    "DESCRIPTION": "Import a term, solve it, read and download its timetables, and publish one.",
    "VERSION": "1",
    "ENUM_NAME_OVERRIDES": {
        "AccountRole": "timetabling.domain.roles.Role",
        "SolveAlgorithm": "timetabling.models.SolveJob.Algorithm",
        "GenerationAlgorithm": "timetabling.models.EnrollJob.Algorithm",
        "Weekday": "solver.model.time.DAY_NAMES",
    },
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["timetabling.api.permissions.AdminsWrite"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {
        "deepLinking": True,
        "docExpansion": "none",
        "filter": True,
        "validatorUrl": None,
    },
}
