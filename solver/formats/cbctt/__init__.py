"""Curriculum-based course timetabling: the `.ctt` and `.ectt` formats."""
