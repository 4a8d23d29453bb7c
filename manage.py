#!/usr/bin/env python
"""Django's own commands, for development."""

import os
import sys

from django.core.management import execute_from_command_line

from solver.errors import InputError

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabling.settings")
    try:
        execute_from_command_line()
    except InputError as error:
        sys.exit(str(error))
